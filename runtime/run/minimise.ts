import { shrink } from "../shrink/passes.js";
import { Shrinker } from "../shrink/shrinker.js";
import { now, showProgress } from "../platform.js";
import type { Steps } from "./steps.js";
import type { Subject } from "./property.js";
import { Trial } from "./case.js";

const QUIET_MS = 1000;

/** What is left to spend on shrinking, for all the bugs of a run. */
export class Allowance {
  calls = 0;
  private longestCall = 0;
  private readonly started = now();
  private lastShown = this.started + QUIET_MS;

  constructor(
    private readonly maxCalls: number,
    private readonly deadline: number,
  ) {}

  /** Why nothing more may be tried, if so. It keeps back the time for two more calls. */
  get spent(): string | undefined {
    if (this.calls >= this.maxCalls) return `at the \`maxShrinks\` limit of ${this.maxCalls} calls`;
    const time = now();
    return time + 2 * this.longestCall > this.deadline
      ? `at its time limit, after ${Math.round(time - this.started)} ms`
      : undefined;
  }

  *run(trial: Trial): Steps<Trial> {
    const before = now();
    this.calls++;
    yield* trial.run();
    const after = now();
    this.longestCall = Math.max(this.longestCall, after - before);
    if (after > this.lastShown + 200) {
      this.lastShown = after;
      showProgress(
        `arbitype: shrinking, ${this.calls} calls in ${Math.round((after - this.started) / 1000)} s`,
      );
    }
    return trial;
  }

  close(): void {
    if (this.lastShown > this.started + QUIET_MS) showProgress("");
  }
}

export interface Minimum {
  trial: Trial;
  steps: number;
  /** It passed when it was run again. */
  flaky: boolean;
  /** Why shrinking stopped early. */
  stopped: string | undefined;
}

/** Shrinks a failure while staying on its bug. `meet` hears of each case that fails in another way. */
export function* minimise(
  subject: Subject,
  first: Trial,
  allowance: Allowance,
  meet: (other: Trial) => void,
): Steps<Minimum> {
  const { running } = first;
  const again = (trial: Trial): Steps<Trial> =>
    allowance.run(Trial.following(subject, trial.span.children, running.seed));
  if (allowance.spent) return { trial: first, steps: 0, flaky: false, stopped: allowance.spent };
  const confirmed = yield* again(first);
  if (confirmed.bug === undefined) return { trial: first, steps: 0, flaky: true, stopped: undefined };

  // The confirmed case is the one to shrink, since its indexes and functions have recorded their use.
  const wanted = confirmed.bug;
  const shrinker = new Shrinker(confirmed, (plans) => Trial.following(subject, plans, running.seed));
  const shrinking = shrink(shrinker);
  let stopped: string | undefined;
  for (let step = shrinking.next(); !step.done && !(stopped = allowance.spent);) {
    const trial = step.value as Trial | undefined;
    const shown = trial && (yield* allowance.run(trial)).bug;
    if (trial && shown !== undefined && shown !== wanted) meet(trial);
    step = shrinking.next(shown === wanted);
  }
  const { best, steps } = shrinker;
  const flaky = steps > 0 && !stopped && (yield* again(best)).bug === undefined;
  return { trial: best, steps, flaky, stopped };
}
