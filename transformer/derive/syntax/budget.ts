import { CompileError } from "../../compiler/compiler.js";

/** The most steps that one type may take. A step is about the work of reading one piece of syntax. */
export const MAX_STEPS = 2_000_000;

/**
 * Thrown when a type exceeds `MAX_STEPS`. It is always fatal: leaving one part out would not help, since no budget
 * remains for the parts after it.
 */
export class OverBudget extends CompileError {}

/** Counts the work on one type, so that a type whose parts multiply gives an error and does not hang. */
export class Budget {
  private steps = 0;
  private subject: (() => string) | undefined;

  /** Runs `work` on a budget of its own. `subject` names the type for the error. */
  during<T>(subject: () => string, work: () => T): T {
    const outer = [this.steps, this.subject] as const;
    [this.steps, this.subject] = [0, subject];
    try {
      return work();
    } finally {
      [this.steps, this.subject] = outer;
    }
  }

  spend(steps = 1): void {
    if (this.subject === undefined || (this.steps += steps) <= MAX_STEPS) return;
    throw new OverBudget(
      `Cannot derive ${this.subject()}: reading it takes over ${MAX_STEPS} steps.\n` +
        "  Write out the part that the test needs as a simpler type, or `draw` it from a strategy.",
    );
  }
}
