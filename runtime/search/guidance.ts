/** What a command that sees inside the code under test adds to the search. */
import type { Plan, Span } from "../choices/span.js";
import type { Rng } from "../propose/random.js";
import type { Feedback } from "./feedback/feedback.js";
import type { Mutator } from "./mutators/mutator.js";

/** Feedback from the code itself, from which mutations can also be aimed. */
export interface Guidance extends Feedback {
  /** Forgets what has run so far. A case that is watched `closely` leaves a fuller log. */
  reset(closely: boolean): void;
  /** What to do with mutants of the case that has just run, which was watched closely. */
  study(): Aim;
}

export interface Aim {
  /** Each as many times as its weight. They are used in place of the usual ones, for half of the mutants. */
  readonly mutators: readonly Mutator[];
  /** A better version of the mutant `root`, which has just run. */
  repair(root: Span, rng: Rng): Plan;
}
