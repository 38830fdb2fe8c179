/** Changes something outside the case, and returns what puts that back. It may end the case with `fail`. */
export type Effect = (fail: (error: Error) => void) => () => void;

/** What a case's draws have shown, beside their choices. */
export class Tally {
  /** Equal for cases with equal choices. */
  hash = 0x2545f491;
  /** Some choice had odds that the user set, which skipping duplicate cases would bend. */
  followedWeights = false;
  /** Some value does not follow from the choices, so a case with equal choices is no duplicate. */
  isUnrepeatable = false;
  /** Some value follows from its choices only after the cases before it, so another run could not make it. */
  needsHistory = false;
  /** Choices were made while the property ran. */
  isLate = false;
  /** The property is over, so no more choices are made. */
  hasEnded = false;
  /** Set while a check that the property began is under way. The case cannot pass then, and fails with this message. */
  unfinished: string | undefined = undefined;
  /** The case is run to shrink or explain a failure. */
  isShrinking = false;
  /** What to tell the user if, in every case, some value goes unused as it has in this one. */
  unusedAdvice: string | undefined = undefined;
  /** How many values filters and constructors saw, and how many they refused. */
  judged = 0;
  refused = 0;
  /** Why some order could not be tried, so that the run is never exhausted. */
  untried: string | undefined = undefined;
  /** What holds while the property's body runs, such as virtual time. */
  effects: Effect[] | undefined = undefined;
  /** An effect changes what a constructor sees, so the arguments are made again once it holds. */
  isMadeAgain = false;
  /** Set while the body runs, for the effect of a value that is drawn there. */
  startEffect: ((effect: Effect) => void) | undefined = undefined;

  during(effect: Effect): void {
    if (this.startEffect) this.startEffect(effect);
    else (this.effects ??= []).push(effect);
  }
}
