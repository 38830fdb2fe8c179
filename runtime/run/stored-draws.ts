import { accepts, Fitting, Misfit } from "../choices/fitting.js";
import { Rejection } from "../choices/rejection.js";
import type { Plan } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";

/** In place of a stored value, for a parameter that is newer than the failure. It gets its simplest value. */
export const MISSING = Symbol("missing");

export interface StoredDraw {
  value: unknown;
  /** Its parameter's name. */
  name?: string;
  /** The name that `draw` was given. */
  label?: string | undefined;
}

/** The values that a stored failure drew, in their old order. Each is fitted when its strategy is known. */
export class StoredDraws {
  /** Why one of them could not be used. */
  misfit: string | undefined = undefined;
  private readonly taken = new Set<StoredDraw>();

  constructor(private readonly draws: readonly StoredDraw[]) {}

  /** The first stored draw of that name, or else the one that had this position. */
  private find(strategy: BaseStrategy<unknown>, name: string, position: number): StoredDraw | undefined {
    const same = this.draws.find((draw) => !this.taken.has(draw) && (draw.label ?? "") === name);
    if (same) this.taken.add(same);
    // This one may belong to a draw that is yet to come, so it stays, and need not fit.
    const other = this.draws.at(position);
    return same ?? (other && other.value !== MISSING && accepts(strategy, other.value) ? other : undefined);
  }

  /** The plan for draw number `position`. Throws a rejection if the stored value does not fit. */
  planFor(strategy: BaseStrategy<unknown>, name: string | undefined, position: number): Plan {
    const stored = this.find(strategy, name ?? "", position);
    try {
      return stored === undefined || stored.value === MISSING
        ? undefined
        : strategy.fit(stored.value, new Fitting());
    } catch (thrown) {
      if (!(thrown instanceof Misfit)) throw thrown;
      this.misfit = thrown.explain(name ?? stored?.name ?? "draw(...)");
      throw new Rejection("`draw`");
    }
  }
}
