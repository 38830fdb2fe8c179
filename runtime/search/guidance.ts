/** The interfaces through which a command with probes in the code under test, such as `fuzz`, guides the search. */
import type { Plan, Span } from "../choices/span.js";
import type { Rng } from "../propose/random.js";
import type { Feedback } from "./feedback/feedback.js";
import type { Mutator } from "./mutators/mutator.js";

/** Feedback from probes in the code under test. It can also aim mutations at the comparisons that it logs. */
export interface Guidance extends Feedback {
  /** Clears the log before a case runs. If `closely` is true, that case logs more of its comparisons. */
  reset(closely: boolean): void;
  /** Works out how to mutate the case that has just run. `reset(true)` must have been called before that case. */
  study(): Aim;
}

export interface Aim {
  /** Mutators that replace the usual ones for half of the mutants. One with a weight of 3 is listed three times. */
  readonly mutators: readonly Mutator[];
  /** A plan that repairs the mutant that has just run, as by fixing its checksum, or `undefined` for no repair. */
  repair(root: Span, rng: Rng): Plan;
}
