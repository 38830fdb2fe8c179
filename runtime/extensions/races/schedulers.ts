import type { Source } from "../../choices/source.js";
import type { Timeline } from "./timeline.js";
import type { Scheduler } from "../../types/scheduler.js";
import { type Integers, integersFrom } from "../../strategies/numbers/integers.js";
import { type Choose, LateChoices } from "./late-choices.js";
import { Schedule } from "./schedule.js";
import { Experience } from "./waiting.js";

const UNUSED =
  "its scheduler never had two results to choose between. Wrap each object whose calls should race. Add `mayBeSlow` if timers keep those calls apart, or `mayArriveLate` if they are writes.";

const picks: Integers[] = [];

export class Schedulers extends LateChoices<Scheduler> {
  constructor() {
    super("Scheduler");
  }

  protected make({ tally, run, recording }: Source, timeline: Timeline, choose: Choose): Scheduler {
    const experience = run?.of(this, () => new Experience()) ?? new Experience();
    tally.unusedAdvice = UNUSED;
    return new Schedule(tally, timeline, experience, {
      pick(count, propose) {
        if (count === 1) return 0;
        tally.unusedAdvice = undefined;
        return choose((picks[count] ??= integersFrom(0, count - 1)), propose);
      },
      stopEnumerating: () => recording?.decider?.widen(Infinity),
    });
  }
}
