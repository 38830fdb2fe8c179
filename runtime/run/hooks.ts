/** How a command takes part in a run. It gives these when it opens the run, and changes nothing of the run itself. */
import type { Plan, Span } from "../choices/span.js";
import type { Guidance } from "../search/guidance.js";
import type { Case } from "./case.js";

export interface Hooks {
  /** Makes each call of the property's body. */
  aroundBody?(call: () => unknown): unknown;
  /** Sees each case before its body runs, and again after each draw. What it throws ends the case. */
  onInput?(tried: Case): void;
  /** Gets each bug at its simplest. */
  onMinimum?(tried: Case, steps: number): void;
  guide?: Guide;
}

/** Steers the search in place of the option `cases`: with feedback, known inputs, and its own moment to stop. */
export interface Guide {
  readonly feedback: Guidance;
  /** For a short search, in which many small cases find more than a few large ones. */
  readonly keepsSmall?: boolean;
  /** Whether the next case keeps to ordinary values. With `undefined`, the run decides. */
  isOrdinary?(): boolean | undefined;
  hasEnough(): boolean;
  /** A case to run ahead of the search's next one. */
  nextKnown?(): Case | undefined;
  /** Gets each example that passed, as choices that have not run yet. */
  onExample?(example: Case): void;
  /** For a bug that is known already: whether its cases count as passed or as rejected. */
  treatmentOf?(bug: string): "pass" | "reject" | undefined;
  /** Sees each case once the search has. `kept` is its tree, if it joined the corpus. */
  onCase?(tried: Case, kept: Span | undefined, corpus: { readonly roots: ReadonlySet<Span> }): void;
  /** The search is about to run cases, at first or after a failure has been shrunk. */
  onSearch?(): void;
  /** For shrinking: a version of `span`, which has just passed, with its checksum set right. */
  readonly repair?: (span: Span) => Plan;
}
