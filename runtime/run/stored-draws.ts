import { accepts, Fitting, Misfit } from "../choices/fitting.js";
import { Rejection } from "../choices/rejection.js";
import type { Plan } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";

/** The sentinel for a parameter with no stored value, such as a newly added one. It gets its simplest value. */
export const MISSING = Symbol("missing");

export interface StoredDraw {
  value: unknown;
  /** Its parameter's name. */
  name?: string;
  /** The name that `draw` was given. */
  label?: string | undefined;
}

/** The values that a stored failure drew, in order. Each is turned into a plan once `draw` supplies its strategy. */
export class StoredDraws {
  /** Why a stored value could not be used. */
  misfit: string | undefined = undefined;
  /** Why a part of a value was replaced by a placeholder. */
  standIn: string | undefined = undefined;
  private readonly taken = new Set<StoredDraw>();

  constructor(
    private readonly draws: readonly StoredDraw[],
    private readonly kind: Fitting["kind"],
  ) {}

  /** The first unused stored draw with the label `name`, or else the draw at `position` if it fits `strategy`. */
  private find(strategy: BaseStrategy<unknown>, name: string, position: number): StoredDraw | undefined {
    const same = this.draws.find((draw) => !this.taken.has(draw) && (draw.label ?? "") === name);
    if (same) this.taken.add(same);
    // The value at `position` is a fallback. A later draw may need it, so it is not marked as taken, and it must fit.
    const other = this.draws.at(position);
    return same ?? (other && other.value !== MISSING && accepts(strategy, other.value) ? other : undefined);
  }

  /** The plan for draw number `position`. Throws a rejection if the stored value does not fit. */
  planFor(strategy: BaseStrategy<unknown>, name: string | undefined, position: number): Plan {
    const stored = this.find(strategy, name ?? "", position);
    if (stored === undefined || stored.value === MISSING) return undefined;
    const fitted = fitNamed(strategy, stored.value, name ?? stored.name ?? "draw(...)", this.kind);
    this.standIn ??= fitted.misfit;
    if ("plan" in fitted) return fitted.plan;
    this.misfit = fitted.misfit;
    throw new Rejection("`draw`");
  }
}

/** Returns the plan for `value`, or why it does not fit, calling it `name`. A "partial" fit may return both. */
export function fitNamed(
  strategy: BaseStrategy<unknown>,
  value: unknown,
  name: string,
  kind: Fitting["kind"],
): { plan: Plan; misfit?: string } | { misfit: string } {
  const attempt = (how: Fitting["kind"]): ReturnType<typeof fitNamed> => {
    try {
      return { plan: strategy.fit(value, new Fitting(how)) };
    } catch (thrown) {
      return {
        misfit:
          thrown instanceof Misfit ? thrown.explain(name) : `reading \`${name}\` threw ${String(thrown)}`,
      };
    }
  };
  const whole = attempt(kind === "stored" ? kind : "example");
  return "plan" in whole || kind !== "partial" ? whole : { ...attempt(kind), ...whole };
}
