/** Makes time virtual for one case, and moves it on. */
import type { Timeline } from "./timeline.js";
import { afterMicrotasks, nodeModule } from "../../platform.js";
import { hasImmediate, quiet } from "./activity.js";
import {
  clockOf,
  type FakeClock,
  hasNodeMockTimers,
  installClock,
  LONGEST_DELAY,
  NODE_MOCK_TIMERS,
  TIMED,
  timersOf,
} from "./fake-clock.js";
import { datesOn, timersOn } from "./node-timers.js";
import { TimerLoop } from "./timer-loop.js";
import { drive } from "../../run/steps.js";

/** The APIs that `@sinonjs/fake-timers` fakes. We replace timers and `Date` ourselves, to match Node more closely. */
const FAKED = ["hrtime", "Temporal"];
/** The first value of `performance.now()`. It is not 0, since code often treats 0 as "never". */
const FIRST_READING = 1000;

let inUse: VirtualTime | undefined;

/** The test runner's fake clock, or `undefined` if its fake timers are off. */
function runnersClock(): FakeClock | undefined {
  const real = TIMED.filter((name) => clockOf(name) === undefined);
  const clock = TIMED.map(clockOf).find(Boolean);
  if (hasNodeMockTimers()) throw new Error(NODE_MOCK_TIMERS);
  if (clock && real.length > 0)
    throw new Error(
      `The runner's fake timers leave out ${real.join(" and ")}, which a \`Clock\` needs. Add that to \`toFake\`, or leave them off.`,
    );
  if (clock?.attachedInterval)
    throw new Error(
      "The runner's fake timers move by themselves, so a `Clock` could not repeat a case. Leave out `shouldAdvanceTime` or `advanceTimers`.",
    );
  return clock;
}

/**
 * Replaces `owner[name]` with `value`, and returns a function that restores it. If the member is a getter of a built-in
 * prototype, `value` becomes the new getter.
 */
function replace(owner: object, name: string, value: unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  const isGetter = own?.get !== undefined && own.set === undefined && !own.enumerable;
  const member = isGetter ? { get: value as () => unknown } : { value, writable: true };
  Object.defineProperty(owner, name, { ...member, configurable: true });
  return () => void (own ? Object.defineProperty(owner, name, own) : Reflect.deleteProperty(owner, name));
}

export class VirtualTime {
  readonly clock: FakeClock;
  readonly start: number;
  /** Restores the timers and the time to how they were before the case. */
  readonly end: () => void;

  constructor(private readonly timeline: Timeline) {
    if (inUse)
      throw new Error(
        "Time is shared by the whole process, so only one case at a time can have a `Clock`. Do not run these tests concurrently.",
      );
    const runners = runnersClock();
    const wasIdle = runners?.countTimers() === 0;
    const clock = (this.clock = runners ?? installClock(FAKED));
    const start = (this.start = clock.now);
    const own = runners ? [] : [...timersOn(clock), ...datesOn(clock)];
    const restores = [
      ...own.map((replacement) => replace(...replacement)),
      // The method is replaced, and not the global, since modules keep their own reference to `performance`.
      replace(performance, "now", () => clock.now - start + FIRST_READING),
      replace(AbortSignal, "timeout", (ms: number) => {
        const controller = new AbortController();
        const reason = (): Error =>
          new DOMException("The operation was aborted due to timeout", "TimeoutError");
        clock.setTimeout(() => controller.abort(reason()), Math.max(1, ms));
        return controller.signal;
      }),
    ];
    // Update the ESM exports of built-in modules too, since code may import its timers from `node:timers/promises`.
    const syncImports = (): unknown => runners ?? nodeModule("module")?.syncBuiltinESMExports();
    syncImports();
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    inUse = this;
    this.end = () => {
      inUse = undefined;
      for (const restore of restores) restore();
      if (runners === undefined) clock.uninstall();
      else if (wasIdle) clock.reset();
      runners?.setSystemTime(start);
      syncImports();
    };
  }

  /** Moves time forward by `ms`. As in real time, the microtasks of one timer run before the next timer fires. */
  async advance(ms: number): Promise<void> {
    const { clock, timeline } = this;
    const hasDueTimer = (): boolean => timersOf(clock).some(({ callAt }) => callAt <= clock.now);
    // Node runs the timers that are due together, and then the immediates.
    const flush = async (): Promise<void> => {
      await new Promise<void>(afterMicrotasks);
      if (hasImmediate() && !hasDueTimer()) await quiet();
    };
    let isDue = false;
    const markEnd = (left: number): unknown =>
      clock.setTimeout(
        () => (left > LONGEST_DELAY ? markEnd(left - LONGEST_DELAY) : (isDue = true)),
        Math.min(left, LONGEST_DELAY),
      );
    timeline.advancing++;
    try {
      await flush();
      await timeline.beforeTime?.();
      if (ms > 0) timeline.add("time", () => `+${ms} ms`);
      markEnd(ms);
      const loop = new TimerLoop(() => clock, Infinity);
      const ending = drive(
        loop.run({
          isOver: () => inUse !== this || (isDue && !hasDueTimer()),
          *rest() {
            yield flush();
            const held = timeline.beforeTime?.();
            if (held) yield held;
          },
        }),
      );
      if (!(await ending))
        throw new Error(
          loop.isSpent
            ? "Timers keep firing and no time passes, so `advance` cannot end. Give each interval a delay of 1 ms or more."
            : "The fake timers were cleared during `advance`, so it cannot end. Clear them in `afterEach`.",
        );
      await quiet();
    } finally {
      timeline.advancing--;
    }
  }
}
