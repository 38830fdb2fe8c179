/** The hooks that a command passes when it opens a run, so that it never has to mutate the run itself. */
import type { Plan, Span } from "../choices/span.js";
import type { Guidance } from "../search/guidance.js";
import type { Case } from "./case.js";

export interface Hooks {
  aroundBody?(call: () => unknown): unknown;
  /** Called before each case's body runs, and again after each draw. If it throws, the case ends. */
  onInput?(tried: Case): void;
  /** Called with the shrunk case of each bug. */
  onMinimum?(tried: Case, steps: number): void;
  guide?: Guide;
}

/** Steers the search with feedback and known inputs, and decides when to stop, in place of the option `cases`. */
export interface Guide {
  readonly feedback: Guidance;
  /** Whether to keep cases small. In a short search, many small cases find more than a few large ones. */
  readonly keepsSmall?: boolean;
  /** Whether the next case must avoid extreme values. With `undefined`, the run decides. */
  isOrdinary?(): boolean | undefined;
  hasEnough(): boolean;
  /** A case to run ahead of the search's next one. */
  nextKnown?(): Case | undefined;
  /** Called for each example that passed, with an equivalent case that is built from choices and has not run. */
  onExample?(example: Case): void;
  /** Whether a case with this known bug counts as passed or as rejected. With `undefined`, the case fails as usual. */
  treatmentOf?(bug: string): "pass" | "reject" | undefined;
  /** Called after the search has observed each case. `kept` is the case's tree, if it joined the corpus. */
  onCase?(tried: Case, kept: Span | undefined, corpus: { readonly roots: ReadonlySet<Span> }): void;
  /** Called when the search starts, and when it resumes after a failure has been shrunk. */
  onSearch?(): void;
  /** Plans `span` with its checksum corrected. Called when a shrinking candidate passes, as a bad sum may be why. */
  readonly repair?: (span: Span) => Plan;
}
