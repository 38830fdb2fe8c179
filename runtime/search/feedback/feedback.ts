import type { Span } from "../../choices/span.js";

/** A case that has run, and did not fail. */
export interface Tried {
  readonly root: Span;
  /** True if no precondition rejected the case. */
  readonly isAccepted: boolean;
  /** True if the case is an example or a stored failure. */
  readonly isSeed: boolean;
  /** The score that the property passed to `target`, if any. */
  readonly score: number | undefined;
}

/** Reports a feature of a case. Each feedback numbers its own features, and a higher score is better. */
export type Note = (feature: number, score: number) => void;

/**
 * Guides the search. A feedback scores the features of each case, such as the branches that it reached, and the corpus
 * keeps the best case for each feature. Nothing guides the search except through this interface.
 */
export interface Feedback {
  /** If true, the corpus keeps the newer of two cases with equal scores, so the search drifts across a plateau. */
  readonly prefersNewer: boolean;
  /** Whether every case must record its tree of spans. By default some cases skip that, and `observe` misses them. */
  readonly needsTrees?: boolean;
  observe(tried: Tried, note: Note): void;
  /** The share of cases to make by mutating this feedback's cases, at `progress` (0 to 1) through the run. */
  share(progress: number): number;
  /** Predicts, before a mutant runs, whether it may have a new feature. If not, another mutant may be tried. */
  isPromising?(root: Span): boolean;
}
