/** The clock of `@sinonjs/fake-timers`, which is also behind the fake timers of Vitest and Jest. */
import { nodeModule } from "../../platform.js";

interface FakeTimer {
  callAt: number;
  interval?: number;
  /** The callback. `node-timers.ts` implements an interval as a repeated timeout, and puts its period here. */
  func?: { period?: number };
}

export interface FakeClock {
  now: number;
  /** The pending timers, which no public method lists. Later versions of the library use a `Map`. */
  timers?: Map<number, FakeTimer> | Record<number, FakeTimer>;
  /** The real interval that advances the clock when the option `shouldAdvanceTime` is on. */
  attachedInterval?: unknown;
  clearTimeout(timer: unknown): void;
  countTimers(): number;
  next(): void;
  reset(): void;
  setSystemTime(time: number): void;
  setTimeout(action: () => void, ms: number): unknown;
  uninstall(): void;
}

/** When virtual time starts. It avoids boundaries: no field is round, and the day is in the middle of a month. */
export const START = Date.UTC(2024, 4, 15, 12, 34, 56, 789);

/** The longest delay that a timer can have, in milliseconds. */
export const LONGEST_DELAY = 2 ** 31 - 1;

export const TIMED = ["setTimeout", "setInterval", "Date"] as const;

export const clockOf = (name: (typeof TIMED)[number] | "setImmediate"): FakeClock | undefined =>
  (globalThis[name] as { clock?: FakeClock } | undefined)?.clock;

/** The installed fake clock, if there is one, even if it fakes only some of the timer functions. */
export function fakeClock(): FakeClock | undefined {
  return clockOf("setTimeout") ?? clockOf("setInterval") ?? clockOf("setImmediate");
}

export function timersOf({ timers = {} }: FakeClock): FakeTimer[] {
  return Symbol.iterator in timers ? [...timers.values()] : Object.values(timers);
}

/** Whether node:test's mock timers are on. They expose neither which timers are pending nor when those are due. */
export function hasNodeMockTimers(): boolean {
  return [globalThis.setTimeout, globalThis.setInterval].some(({ name }) => /^bound #/.test(name));
}

export const NODE_MOCK_TIMERS =
  "node:test's mock timers are on, and arbitype can neither see nor move them. Leave them off, and take a `Clock` parameter.";

let library: { install(config: object): FakeClock } | undefined;

export function installClock(toFake: readonly string[]): FakeClock {
  const module = nodeModule("module");
  if (module === undefined)
    throw new Error("Outside Node, a `Clock` needs the runner's fake timers. Turn them on in `beforeEach`.");
  library ??= (
    module.createRequire(__filename)("@sinonjs/fake-timers") as {
      withGlobal(global: object): NonNullable<typeof library>;
    }
  ).withGlobal(globalThis);
  return library.install({ now: START, toFake, shouldClearNativeTimers: true, ignoreMissingTimers: true });
}
