/** The oracle is Node: a program of timers gives the same events under `Clock` as it does in real time. */
import { AsyncLocalStorage } from "node:async_hooks";
import {
  scheduler,
  setImmediate as yieldNow,
  setInterval as every,
  setTimeout as sleep,
} from "node:timers/promises";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { any, check, type Clock } from "arbitype";

const storage = new AsyncLocalStorage();
const errorOf = (error) => `${error.name} ${error.code} ${error.cause?.name ?? error.cause}`;

/** Each starts something that takes `ms`, and tells `note` what happens. */
// prettier-ignore
const TIMED = {
  timeout: (ms, note) => new Promise((end) => setTimeout((word) => end(note(word)), ms, "word")),
  thenMicrotask: (ms, note) => new Promise((end) => setTimeout(() => { queueMicrotask(() => end(note("inner"))); note("outer"); }, ms)),
  interval: (ms, note) => new Promise((end) => { const one = setInterval(() => end(note(clearInterval(one))), ms); }),
  cleared: (ms, note) => clearTimeout(setTimeout(note, ms)),
  clearedByNumber: (ms, note) => clearTimeout(Number(setTimeout(note, ms))),
  clearedAsInterval: (ms, note) => clearInterval(setTimeout(note, ms)),
  closed: (ms, note) => void setTimeout(note, ms).close(),
  handle: (ms, note) => new Promise((end) => { const one = setTimeout(function () { end(note(this === one)); }, ms); note([one.unref().hasRef(), one.ref().hasRef()]); }),
  refreshed: (ms, note) => new Promise((end) => void setTimeout(() => end(note("fired")), ms).refresh()),
  stored: (ms, note) => storage.run("kept", () => new Promise((end) => setTimeout(() => end(note(storage.getStore())), ms))),
  slept: (ms, note) => sleep(ms, "value").then(note),
  promisified: (ms, note) => promisify(setTimeout)(ms, "value").then(note),
  waited: (ms, note) => scheduler.wait(ms).then(note),
  abortedBefore: (ms, note) => sleep(ms, 0, { signal: AbortSignal.abort("why") }).catch((error) => note(errorOf(error))),
  abortedDuring: (ms, note) => { const own = new AbortController(); const end = sleep(ms, 0, { signal: own.signal }).catch((error) => note(errorOf(error))); own.abort(); return end; },
  iterated: async (ms, note) => { for await (const value of every(ms, "tick")) return note(value); },
  notAFunction: (ms, note) => { try { setTimeout("code", ms); } catch (error) { note(error.code); } },
};
// prettier-ignore
const IMMEDIATE = {
  immediate: (_, note) => new Promise((end) => setImmediate(() => end(note("fired")))),
  nested: (_, note) => new Promise((end) => setImmediate(() => setImmediate(() => end(note("fired"))))),
  yielded: (_, note) => yieldNow("value").then(note),
  dropped: (_, note) => clearImmediate(setImmediate(note)),
  microtask: (_, note) => Promise.resolve("value").then(note),
};

/** Node fixes the order only among timers of one delay, or among immediates. So a round has one sort, and ends before the next. */
type Round = { ms: 0 | 1 | 1.5 | 3; names: (keyof typeof TIMED)[] | (keyof typeof IMMEDIATE)[] };

async function eventsOf(program: Round[]) {
  const events: string[] = [];
  for (const { ms, names } of program) {
    const noting = (label) => (value) => void events.push(`${label} ${value}`);
    await Promise.all(
      names.slice(0, 5).map((name, at) => ({ ...TIMED, ...IMMEDIATE })[name](ms, noting(`${at} ${name}`))),
    );
  }
  return events;
}

async function underClock<T>(program: () => Promise<T>, ms = 1000) {
  let result: T | undefined;
  const { cause } = await check(async (clock: Clock) => {
    void program().then((value) => (result = value));
    await clock.advance(ms);
  });
  expect(cause).toBeUndefined();
  return result;
}

test("random programs give the same events as in real time", async () => {
  for (const program of any<[Round, Round, Round]>().sample(150, { seed: 1 }))
    expect(await underClock(() => eventsOf(program)), JSON.stringify(program)).toEqual(
      await eventsOf(program),
    );
});

test("time moves by more than a timer can be set for", async () => {
  const month = 30 * 86_400_000;
  const { cause } = await check(async (clock: Clock) => {
    const start = Date.now();
    await clock.advance(month);
    expect(Date.now() - start).toBe(month);
  });
  expect(cause).toBeUndefined();
});

test("an interval of no delay fires once a millisecond", async () => {
  let count = 0;
  await underClock(async () => void setInterval(() => count++, 0), 50);
  expect(count).toBe(50);
});

test("dates have the real prototype, and Intl reads the virtual time", async () => {
  const { prototype } = Date;
  const read = async () => [
    Object.getPrototypeOf(new Date()) === prototype && new Date().constructor === Date,
    new Intl.DateTimeFormat("en", { year: "numeric" }).format(),
  ];
  expect(await underClock(read)).toEqual([true, "2024"]);
  expect(prototype.constructor).toBe(Date);
});

// @derive Arbitrary
class Session {
  readonly started = Date.now();
  constructor(readonly isOpen: boolean) {}
}

test("a marked class is made in virtual time", async () => {
  const { ok } = await check(async (session: Session, _clock: Clock) => session.started === Date.now());
  expect(ok).toBe(true);
});
