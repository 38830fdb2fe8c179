import { createClock } from "@sinonjs/fake-timers";
import { afterEach, expect, test, vi } from "vitest";
import { check, type Clock, type Scheduler } from "arbitype";
import { TimerLoop } from "../../../../runtime/extensions/races/timer-loop.js";
import { drive } from "../../../../runtime/run/steps.js";

afterEach(() => void vi.useRealTimers());

test.each([
  [
    "the wait is over",
    (clock, tick) => clock.setInterval(tick, 5),
    { isOver: (fired) => fired === 3 },
    [true, 3, false],
  ],
  ["no timer is left", (clock, tick) => clock.setTimeout(tick, 5), {}, [false, 1, false]],
  ["it has fired its most", (clock, tick) => clock.setInterval(tick, 5), { most: 7 }, [false, 7, true]],
  ["time stands still", (clock, tick) => clock.setInterval(tick, 0), {}, [false, 1_000_002, true]],
  [
    "it may not fire",
    (clock, tick) => clock.setTimeout(tick, 5),
    { mayFire: () => false },
    [false, 0, false],
  ],
  [
    "many timers of one instant have all fired",
    (clock, tick) => Array.from({ length: 11_000 }, () => clock.setTimeout(tick, 0)),
    {},
    [false, 11_000, false],
  ],
])("it stops once %s", (_, start, { most = Infinity, isOver = () => false, mayFire }, expected) => {
  const clock = createClock();
  let fired = 0;
  start(clock, () => fired++);
  const loop = new TimerLoop(() => clock, most);
  expect([drive(loop.run({ isOver: () => isOver(fired), mayFire })), fired, loop.isSpent]).toEqual(expected);
});

test("with no timer, it waits in real time for as long as it is patient", async () => {
  let waits = 0;
  const loop = new TimerLoop(() => undefined, 1);
  expect([await drive(loop.run({ isOver: () => false, isPatient: () => waits++ < 3 })), waits]).toEqual([
    false,
    4,
  ]);
});

test("under the runner's timers, an interval with no delay fails `advance`, and does not hang it", async () => {
  vi.useFakeTimers();
  const property = { cases: 1, maxShrinks: 0 };
  const { cause } = await check(async (clock: Clock) => {
    setInterval(() => {}, 0);
    await clock.advance(1);
  }, property);
  expect(String(cause)).toContain("Timers keep firing and no time passes");
});

test("a long chain of timers with no delay takes a millisecond for each, as in Node", async () => {
  const chain = async (clock: Clock) => {
    let fired = 0;
    void (async () => {
      for (; fired < 20_000; fired++) await new Promise((resolve) => setTimeout(resolve, 0));
    })();
    await clock.advance(15_000);
    return fired === 15_000;
  };
  expect((await check(chain, { cases: 1 })).ok).toBe(true);
});

test("what one run learnt of a store hides no race from the next", async () => {
  const lastWriteWins = (result: () => unknown) =>
    check(async (s: Scheduler) => {
      let value = 0;
      const store = s.wrap({ put: (next: number) => ((value = next), result()) }, { mayArriveLate: true });
      await s.run(Promise.all([store.put(1), store.put(2)]));
      return value === 2;
    });
  const results = [await lastWriteWins(() => undefined), await lastWriteWins(() => Promise.resolve())];
  expect(results.map(({ ok }) => ok)).toEqual([true, false]);
});
