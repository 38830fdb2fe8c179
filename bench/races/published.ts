/** Fixed bugs of published packages that need time or overlap. Each has a rule for the results, and no scenario. */
import { check, type Calls, type Clock, type Int, type Scheduler } from "arbitype";
import { load } from "../real-bugs/packages.js";

type Version = "buggy" | "fixed";

export type TimedBug = (
  version: Version,
  options: { seed: number; persist: false; maxShrinks: number },
) => Promise<{ ok: boolean; cases: number }>;

export const SECOND = 1000;
type Key = "a" | "b" | "c";

interface Cache {
  set(key: Key, value: Int<1, 9>): void;
  get(key: Key): number | undefined;
  has(key: Key): boolean;
  delete(key: Key): void;
}

export interface Jobs {
  submit(): void;
}

interface Lookup {
  get(key: Key): Promise<number>;
}

/** An entry is there until a second after its last `set`, and then gone. At exactly a second, either will do. */
async function expiresOnTime(cache: Cache, calls: Calls<Cache>, clock: Clock) {
  const written = new Map<Key, number>();
  for (const call of calls) {
    const [key] = call.args;
    const found = Boolean(call.on(cache));
    const age = Date.now() - (written.get(key) ?? -Infinity);
    if (call.method === "set") written.set(key, Date.now());
    else if (call.method === "delete") written.delete(key);
    else if (age !== SECOND && found !== age < SECOND) return false;
    await clock.advance();
  }
  return true;
}

/** Every job starts, and no more than `limit` start within a second. */
async function keepsToRate(
  limit: number,
  submit: (job: () => void) => unknown,
  calls: Calls<Jobs>,
  clock: Clock,
) {
  const starts: number[] = [];
  const jobs: Jobs = { submit: () => void submit(() => void starts.push(Date.now())) };
  for (const call of calls) {
    call.on(jobs);
    await clock.advance();
  }
  await clock.advance(calls.length * SECOND);
  return (
    starts.length === calls.length &&
    starts.every((time, at) => at < limit || time - starts[at - limit] >= SECOND)
  );
}

export const PUBLISHED: Record<string, TimedBug> = {
  // quick-lru 6.0.0, fixed in 6.0.1: a key that is set a second time never expires.
  "quick-lru": (version, options) => {
    const QuickLRU = load(`timed-quick-lru-${version}`);
    return check(
      (calls: Calls<Cache>, clock: Clock) =>
        expiresOnTime(new QuickLRU({ maxSize: 10, maxAge: SECOND }), calls, clock),
      options,
    );
  },

  // tiny-lru 11.4.7, fixed in 12.0.0: `has` is true for an entry that has expired.
  "tiny-lru": (version, options) => {
    const { lru } = load(`timed-tiny-lru-${version}`);
    return check(
      (calls: Calls<Cache>, clock: Clock) => expiresOnTime(lru(10, SECOND, true), calls, clock),
      options,
    );
  },

  // p-throttle 8.0.0, fixed in 8.1.0: strict mode records when a call was due and not when it ran, so too many run in one interval.
  "p-throttle": (version, options) => {
    const pThrottle = load(`timed-p-throttle-${version}`);
    return check((limit: Int<1, 3>, calls: Calls<Jobs>, clock: Clock) => {
      const throttled = pThrottle({ limit, interval: SECOND, strict: true })((job: () => void) => job());
      return keepsToRate(limit, throttled, calls, clock);
    }, options);
  },

  // p-queue 9.3.5, fixed in 10.0.0: a window can restart early, so more start within an interval than two windows of `intervalCap` allow.
  "p-queue": (version, options) => {
    const PQueue = load(`timed-p-queue-${version}`);
    return check((intervalCap: Int<1, 3>, calls: Calls<Jobs>, clock: Clock) => {
      const queue = new PQueue({ intervalCap, interval: SECOND });
      // Windows are fixed, so any one second overlaps two of them.
      return keepsToRate(2 * intervalCap, (job) => queue.add(job), calls, clock);
    }, options);
  },

  // p-memoize 6.0.2, fixed in 7.0.0: two overlapping calls with one key both run the function.
  "p-memoize": (version, options) => {
    const pMemoize = load(`timed-p-memoize-${version}`);
    return check(
      (s: Scheduler, calls: Calls<Lookup>) =>
        s.linearizable(calls, (wrap) => {
          let fetches = 0;
          return { get: pMemoize(wrap(async (_key: Key) => ++fetches)) };
        }),
      options,
    );
  },

  // lru-cache 7.3.0, fixed in 7.3.1: after a `get`, a new key can take the slot of a live one, which then outlasts its `ttl`.
  "lru-cache": (version, options) => {
    const LRU = load(`timed-lru-cache-${version}`);
    return check(
      (calls: Calls<Cache>, clock: Clock) => expiresOnTime(new LRU({ max: 10, ttl: SECOND }), calls, clock),
      options,
    );
  },
};
