import type { Source } from "../../choices/source.js";
import type { Timeline } from "../../choices/timeline.js";
import { NO_LITERALS } from "../../propose/dictionary.js";
import type { Scheduler } from "../../types/scheduler.js";
import { type Integers, integersFrom } from "../numbers/integers.js";
import { type Choose, LateChoices } from "./late-choices.js";
import { Schedule } from "./schedule.js";
import { Experience } from "./waiting.js";

const UNUSED =
  "its scheduler never had two results to choose between. Wrap each object whose calls should race. Add `mayBeSlow` if timers keep those calls apart, or `mayArriveLate` if they are writes.";

const picks: Integers[] = [];

export class Schedulers extends LateChoices<Scheduler> {
  private experience = new Experience();
  private property: object = NO_LITERALS;

  constructor() {
    super("Scheduler");
  }

  protected make({ tally, dictionary, recording }: Source, timeline: Timeline, choose: Choose): Scheduler {
    // The properties of a file share this strategy, and each has a dictionary of its own. Shrinking has none.
    if (dictionary !== NO_LITERALS && dictionary !== this.property)
      [this.property, this.experience] = [dictionary, new Experience()];
    tally.unusedAdvice = UNUSED;
    return new Schedule(tally, timeline, this.experience, {
      pick(count, propose) {
        if (count === 1) return 0;
        tally.unusedAdvice = undefined;
        return choose((picks[count] ??= integersFrom(0, count - 1)), propose);
      },
      stopEnumerating: () => recording?.decider?.widen(Infinity),
    });
  }
}
