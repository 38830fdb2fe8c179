import { setTimeout as delay } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { check, forAll, type Calls, type Clock, type Scheduler } from "arbitype";
import { ScratchStore } from "../../scratch.js";

const messageOf = (run: Promise<void>) =>
  run.then(
    () => "It passed.",
    (error: Error) => error.message,
  );
const REAL = [setTimeout, Date, performance.now];
const isReal = () => [setTimeout, Date, performance.now].every((one, at) => one === REAL[at]);

afterEach(() => void vi.useRealTimers());

test.each([false, true])(
  "timers, Date and performance.now move only with `advance` (the runner's: %s)",
  async (isRunners) => {
    if (isRunners) vi.useFakeTimers();
    const result = await check(async (clock: Clock) => {
      const [date, reading, seen] = [Date.now(), performance.now(), [] as number[]];
      const note = () => seen.push(Date.now() - date);
      void (async () => {
        for (;;) await new Promise((resolve) => setTimeout(resolve, 1_200_000)).then(note);
      })();
      await clock.advance(3_600_000);
      expect([seen, performance.now() - reading]).toEqual([[1_200_000, 2_400_000, 3_600_000], 3_600_000]);
    });
    expect([result.cause, result.exhausted, isReal()]).toEqual([undefined, true, !isRunners]);
  },
);

/** It serves an entry for one millisecond too long. */
class Cache {
  private readonly ends = new Map<string, number>();
  put(key: "a" | "b") {
    this.ends.set(key, Date.now() + 45_000);
  }
  has(key: "a" | "b") {
    return Date.now() <= (this.ends.get(key) ?? -1);
  }
}

test("steps are searched, shrunk with their calls, listed, stored and replayed", async () => {
  const { persist } = new ScratchStore();
  const run = () =>
    messageOf(
      forAll(
        async (calls: Calls<Cache>, clock: Clock) => {
          const [cache, puts] = [new Cache(), new Map()];
          for (const call of calls) {
            if (call.on(cache)) expect(Date.now() - puts.get(call.args[0])).toBeLessThan(45_000);
            if (call.method === "put") puts.set(call.args[0], Date.now());
            await clock.advance();
          }
        },
        { persist },
      ),
    );
  expect(await run()).toContain(
    'clock = Clock {\n    call    1 put("a")\n    time    +45000 ms\n    call    2 has("a"): true\n  }',
  );
  expect(await run()).toMatch(/^Property failed on the failure stored at .* 0 steps/);
  expect(isReal()).toBe(true);
});

test("a scheduler moves the clock, and holds results across a step only if they may be slow", async () => {
  const landed = async (mayBeSlow: boolean) => {
    const seen = new Set<boolean>();
    await forAll(async (s: Scheduler, clock: Clock) => {
      let hasLanded = false;
      void s
        .wrap(async () => {}, { mayBeSlow })()
        .then(() => (hasLanded = true));
      await clock.advance(10);
      seen.add(hasLanded);
      const start = Date.now();
      await s.run(delay(86_400_000));
      return Date.now() - start === 86_400_000;
    });
    return [...seen];
  };
  new ScratchStore();
  expect([await landed(false), await landed(true)]).toEqual([[true], [true, false]]);
});

test("a case that waits for a timer is told so, and the real clock is back however a case ends", async () => {
  const waiting = forAll((_clock: Clock) => new Promise<void>((resolve) => setTimeout(resolve, 5)), {
    maxShrinks: 0,
  });
  expect(await messageOf(waiting)).toContain("its `Clock` does not move by itself");
  expect(
    check((_clock: Clock) => {
      throw new Error("no");
    }).ok,
  ).toBe(false);
  expect((await check((_clock: Clock) => new Promise(() => {}), { timeout: 20, maxShrinks: 0 })).ok).toBe(
    false,
  );
  expect(isReal()).toBe(true);
}, 20_000);

test.fails(
  "the runner's own time-out works under a clock",
  () => forAll((_clock: Clock) => new Promise<void>(() => {})),
  50,
);
test("and the next test has the real clock", () => expect(isReal()).toBe(true));

test.each([
  [{ toFake: ["Date"] }, "leave out setTimeout and setInterval"],
  [{ shouldAdvanceTime: true }, "Leave out `shouldAdvanceTime`"],
])("the runner's fake timers with %j are refused by name", (options, message) => {
  vi.useFakeTimers(options);
  expect(String(check((_clock: Clock) => {}).cause)).toContain(message);
});
