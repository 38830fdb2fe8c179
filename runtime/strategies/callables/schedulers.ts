import { Made } from "../../values/made.js";
import { combine } from "../../choices/hash.js";
import { integersFrom } from "../numbers/integers.js";
import { type Plan, planOf, type Span } from "../../choices/span.js";
import { Schedule } from "./schedule.js";
import { Source } from "../../choices/source.js";
import type { Scheduler } from "../../types/scheduler.js";
import { BaseStrategy, inputsOf } from "../../choices/strategy.js";

/** In milliseconds. A deadlock has been waited out in full by then, and shrinking meets it again and again. */
const PATIENCE_IN_SHRINKING = 20;

const UNUSED =
  "its scheduler never had two results to choose between. Wrap each object whose calls should race, and add `mayBeSlow` if timers keep those calls apart.";

const picks: BaseStrategy<number>[] = [];

/** Each decision of a scheduler is an ordinary choice, made when the property comes to it. */
export class Schedulers extends BaseStrategy<Scheduler> {
  // The decider hears of the orders as they are met.
  override count = 1;
  override isOpen = true;
  private hasDeadlocked = false;

  generate(source: Source): Scheduler {
    const plan = source.takePlan();
    const span = source.add(this);
    if (source.recording?.sharesKept && plan?.kept instanceof Schedule)
      return ((span as Span).kept = plan.kept);
    const { tally } = source;
    const choices = source.fork(plan);
    const decider = (choices.tree.decider = source.recording?.decider);
    const isImpatient = (): boolean => this.hasDeadlocked && tally.isShrinking;
    tally.isLate = true;
    tally.unusedAdvice = UNUSED;
    const schedule = new Schedule({
      pick(count) {
        if (count === 1) return 0;
        tally.unusedAdvice = undefined;
        decider?.widen(count);
        const choice = (picks[count] ??= integersFrom(0, count - 1)).generate(choices);
        tally.hash = combine(tally.hash, choice + 1);
        return choice;
      },
      get hasEnded() {
        return tally.hasEnded;
      },
      get patience() {
        return isImpatient() ? PATIENCE_IN_SHRINKING : undefined;
      },
      noteDeadlock: () => void (this.hasDeadlocked = true),
    });
    if (span) Object.assign(span, { children: choices.tree.roots, kept: schedule });
    return schedule;
  }

  stored({ children, kept }: Span): unknown {
    const { log } = kept as Schedule;
    return new Made(
      "Scheduler",
      children.map(({ choice }) => choice),
      () =>
        log.length === 0
          ? "Scheduler { /* no wrapped call */ }"
          : `Scheduler {\n${log.map((line) => `  ${line}\n`).join("")}}`,
    );
  }

  fit(value: unknown): Plan {
    return { children: inputsOf(value, "Scheduler").map((choice) => planOf(Number(choice))) };
  }
}
