import type { Source } from "../../choices/source.js";
import type { Timeline } from "./timeline.js";
import { now, startTimer, stopTimer } from "../../platform.js";
import { weighted } from "../../propose/weights.js";
import type { Clock } from "../../types/clock.js";
import { checkNumber, refuse } from "../../values/arguments.js";
import { integersFrom } from "../../strategies/numbers/integers.js";
import { LONGEST_DELAY, timersOf } from "./fake-clock.js";
import { type Choose, LateChoices } from "./late-choices.js";
import { VirtualTime } from "./virtual-time.js";

const HOUR = 3_600_000;
const STEPS = integersFrom(0, LONGEST_DELAY);
/** The most times that an interval may fire during one generated step. */
const MOST_PERIODS = 100;
/**
 * How long a case may wait on virtual timers that nothing advances, in real milliseconds, before it fails. `again`
 * applies during shrinking, once an earlier case has stalled.
 */
const STALL = { first: 2000, again: 30 };

/**
 * The kinds of time step, with their weights. A `timer` step ends about when a pending timer is due. A `duration` step
 * ends about when some duration, such as a time to live, runs out. The duration is taken from a literal in the code or
 * a number in the case. A `part` step is a fraction of such a duration.
 */
const KINDS = weighted({
  none: [4, "none"],
  timer: [5, "timer"],
  duration: [6, "duration"],
  part: [3, "part"],
  short: [2, "short"],
  any: [1, "any"],
} as const);
const AROUND = [0, 0, 1, -1];

/**
 * Proposes how far to advance the clock, in milliseconds. `moments` are the virtual times at which the code under test
 * has run, between advances. A duration such as a time to live may have started at any of them.
 */
function proposeStep(
  rng: Source,
  values: Source,
  { clock }: VirtualTime,
  moments: readonly number[],
): number {
  const timers = timersOf(clock);
  const isDuration = (value: unknown): value is number =>
    typeof value === "number" && value > 1 && value <= LONGEST_DELAY;
  const literals = (rng.dictionary.near.numbers ?? []).filter(isDuration);
  const generated = [values.history.numbers.any(rng)].filter(isDuration);
  const durations = generated.length > 0 && (literals.length === 0 || rng.coin()) ? generated : literals;
  const kind = rng.pick(KINDS);
  let step =
    kind === "none"
      ? 0
      : kind === "any"
        ? 2 ** ((rng.below(1024) / 1024) * Math.log2(HOUR))
        : 1 + rng.below(20);
  if (kind === "timer" && timers.length > 0) {
    step = rng.pick(timers).callAt - clock.now + rng.pick(AROUND);
  } else if (kind === "part" && durations.length > 0) {
    step = rng.pick(durations) * rng.pick([0.25, 0.5, 0.5, 0.75]);
  } else if ((kind === "timer" || kind === "duration") && durations.length > 0) {
    const duration = rng.pick(durations);
    step =
      rng.pick(moments.filter((moment) => moment + duration >= clock.now)) +
      duration -
      clock.now +
      rng.pick(AROUND);
  }
  const most = Math.min(
    LONGEST_DELAY,
    ...timers.map(({ interval, func }) => MOST_PERIODS * Math.max(1, interval ?? func?.period ?? Infinity)),
  );
  return Math.max(0, Math.min(most, Math.round(step)));
}

export class Clocks extends LateChoices<Clock> {
  constructor() {
    super("Clock");
  }

  protected make(source: Source, timeline: Timeline, choose: Choose): Clock {
    const { tally } = source;
    const earlier = source.run?.of(this, () => ({ hasStalled: false })) ?? { hasStalled: false };
    const moments: number[] = [];
    let time: VirtualTime | undefined;
    timeline.showsResults = true;
    tally.isMadeAgain = true;
    tally.during((fail) => {
      const own = (time = new VirtualTime(timeline));
      const limit = earlier.hasStalled && tally.isShrinking ? STALL.again : STALL.first;
      let [reading, since] = [own.clock.now, now()];
      // Fail a case that awaits a timer and has no scheduler to advance the clock, since it would wait for ever.
      const watch = (): void => {
        const isStill =
          own.clock.now === reading &&
          own.clock.countTimers() > 0 &&
          !timeline.beforeTime &&
          timeline.advancing === 0;
        if (!isStill) [reading, since] = [own.clock.now, now()];
        if (now() - since < limit) return void (timer = startTimer(watch, limit / 4));
        earlier.hasStalled = true;
        fail(
          new Error(
            "The case waits while a timer is pending, and its `Clock` does not move by itself.\nCall `clock.advance` before you await that promise, or take a `Scheduler` and await it with `s.run`.",
          ),
        );
      };
      let timer = startTimer(watch, limit / 4);
      return () => (stopTimer(timer), own.end());
    });
    return {
      async advance(given) {
        if (
          given !== undefined &&
          !(checkNumber(given, "The argument of `advance`") >= 0 && given < Infinity)
        )
          refuse("The argument of `advance`", "0 or more milliseconds", given, RangeError);
        const own = time;
        if (own === undefined || tally.hasEnded)
          throw new Error("A `Clock` works only while its property runs. Await each `advance`.");
        moments.push(own.clock.now);
        return own.advance(given ?? choose(STEPS, (rng) => proposeStep(rng, source, own, moments)));
      },
    };
  }
}
