import { print } from "../values/print.js";
import type { Plan } from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** Thrown when a strategy cannot make a given value. It does not extend `Error`, since unions throw many. */
export class Misfit {
  /** The steps to the part that does not fit, outermost first, as in `[".lines", "[0]"]`. */
  readonly path: string[] = [];

  constructor(
    private readonly value: unknown,
    private readonly expected: string,
    /** Whether a constant was expected, such as the `"circle"` in `{ kind: "circle" }`. */
    readonly isOfConstant = false,
  ) {}

  copy(): Misfit {
    const copy = new Misfit(this.value, this.expected, this.isOfConstant);
    copy.path.push(...this.path);
    return copy;
  }

  explain(name: string): string {
    return `\`${name}${this.path.join("")}\` is ${print(this.value, 80)}, but must be ${this.expected}`;
  }
}

/** Added to `changes` for a part that a "partial" fit replaces. It is high so that unions prefer arms that fit. */
const STAND_IN = 1_000_000;

/** The state of turning one value back into choices. */
export class Fitting {
  /** How many fields had to be filled in or dropped. */
  changes = 0;
  /** Caches the result of fitting, by union and then by object. Without it, nested unions take exponential time. */
  readonly seen = new Map<object, Map<unknown, { plan: Plan; changes: number } | Misfit>>();

  /**
   * A "stored" value must be rebuilt exactly. An "example" need only match its static type. In a "partial" example,
   * each part that does not fit is replaced by its simplest value, as a placeholder.
   */
  constructor(readonly kind: "stored" | "example" | "partial" = "stored") {}

  /** Runs `fit` for the part of a value at `step`, such as `.id`. */
  at(step: string, fit: () => Plan): Plan {
    try {
      return fit();
    } catch (thrown) {
      if (thrown instanceof Misfit) thrown.path.unshift(step);
      if (!(thrown instanceof Misfit) || this.kind !== "partial") throw thrown;
      this.changes += STAND_IN;
      return undefined;
    }
  }
}

export function accepts(strategy: BaseStrategy<unknown>, value: unknown, fitting = new Fitting()): boolean {
  try {
    strategy.fit(value, fitting);
    return true;
  } catch (thrown) {
    if (thrown instanceof Misfit) return false;
    throw thrown;
  }
}
