import type { Span } from "../../choices/span.js";

/** A case that has run, and did not fail. */
export interface Tried {
  readonly root: Span;
  /** No precondition rejected it. */
  readonly isAccepted: boolean;
  /** It is an example or a stored failure. */
  readonly isSeed: boolean;
  /** What the property gave to `target`. */
  readonly score: number | undefined;
}

/** Reports a feature of a case. Each feedback numbers its own features, and a higher score is better. */
export type Note = (feature: number, score: number) => void;

/**
 * Guides the search. A feedback scores the features of each case, such as the branches that it reached, and the corpus
 * keeps the best case for each feature. Nothing guides the search except through this interface.
 */
export interface Feedback {
  /** Of two cases with the same score the corpus keeps the newer, so that the search drifts across a plateau. */
  readonly prefersNewer: boolean;
  /** Whether every case must record its tree for this feedback. By default a run may skip that, and not call `observe`. */
  readonly needsTrees?: boolean;
  observe(tried: Tried, note: Note): void;
  /** The share of cases to make by mutating this feedback's cases, at `progress` (0 to 1) through the run. */
  share(progress: number): number;
  /** Whether a case may show something new, for features that can be read before it runs. */
  isPromising?(root: Span): boolean;
}
