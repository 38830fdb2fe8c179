/** Changes global state, such as the clock, and returns a function that undoes it. `fail` ends the case. */
export type Effect = (fail: (error: Error) => void) => () => void;

/** Facts that strategies record about a case as they draw, apart from the choices themselves. */
export class Tally {
  /** Equal for cases with equal choices. */
  hash = 0x2545f491;
  /** Whether some choice used weights that the user set. Skipping duplicate cases would skew those weights. */
  followedWeights = false;
  /** Whether some value is not determined by the choices, so that a case with equal choices is not a duplicate. */
  isUnrepeatable = false;
  /** Whether some value also depends on earlier cases, so that another run could not rebuild it from its choices. */
  needsHistory = false;
  /** Whether choices were made while the property ran. */
  isLate = false;
  /** Whether the call of the property has finished, after which no more choices are made. */
  hasEnded = false;
  /** Set while a `linearizable` check is pending. A case that passes without awaiting it fails with this message. */
  unfinished: string | undefined = undefined;
  /** Whether the case is run to shrink or explain a failure. */
  isShrinking = false;
  /** Advice about a value that went unused, such as a scheduler. It is shown if every passing case sets it. */
  unusedAdvice: string | undefined = undefined;
  /** How many values were checked by a filter or a constructor, and how many of those were refused. */
  judged = 0;
  refused = 0;
  /** Why a scheduler could not try some order of async results. If it is set, the run does not count as exhausted. */
  untried: string | undefined = undefined;
  /** The effects to apply while the property's body runs, such as virtual time. */
  effects: Effect[] | undefined = undefined;
  /** Whether to rebuild the arguments once the effects have started, since a constructor may read the clock. */
  isMadeAgain = false;
  /** Starts an effect at once. It is set while the property's body runs, for the values that the body draws. */
  startEffect: ((effect: Effect) => void) | undefined = undefined;

  during(effect: Effect): void {
    if (this.startEffect) this.startEffect(effect);
    else (this.effects ??= []).push(effect);
  }
}
