import { expect, onTestFinished, test, vi } from "vitest";
import { check, draw, forAll, integer, type Int } from "arbitype";
import { failureOf } from "../failing.js";
import { ScratchStore } from "../scratch.js";

// Long enough that a busy machine does not time out a case that returns at once.
const timeout = 150;
const options = { timeout, examples: [[4]] as [number][] };
const never = () => new Promise<void>(() => {});

function spin(): never {
  for (;;);
}

test("an endless loop fails, shrinks and is stored", () => {
  const store = new ScratchStore();
  const { message } = failureOf(() =>
    forAll((x: Int<0, 4>) => x < 3 || spin(), { timeout, persist: store.persist }),
  );
  expect(message).toContain(
    "  x = 3\n\nTimeoutError: The case did not finish within its `timeout` of 150 ms.",
  );
  expect(store.values()).toEqual(["[3]"]);
});

test("a promise that never settles fails and shrinks, under fake timers too", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(await check((x: Int<0, 4>) => (x < 3 ? Promise.resolve() : never()), options)).toMatchObject({
    counterexample: [3],
    cause: { name: "TimeoutError" },
  });
});

test.each<[string, () => unknown]>([
  ["before an async property's first await", async () => spin()],
  [
    "that catches everything",
    () => {
      for (;;)
        try {
          spin();
        } catch {
          continue;
        }
    },
  ],
  ["in a nested run with a longer timeout", () => forAll(() => spin(), { timeout: 50_000 })],
  ["in a regex that backtracks", () => /^(a+)+$/.test(`${"a".repeat(60)}!`)],
])("a loop %s is stopped", async (_, hang) => {
  expect(await check(() => hang(), { timeout, maxShrinks: 0 })).toMatchObject({
    cause: { name: "TimeoutError" },
  });
});

test("a timeout in the middle of a draw is reported with the draws before it", () => {
  const stuck = integer(0, 0).map(spin);
  const { message } = failureOf(() =>
    forAll((_a = draw(integer(7, 7)), _b = draw(stuck)) => true, { timeout }),
  );
  expect(message).toContain("  _a = 7\n\nTimeoutError");
});

test("a timeout leaves other results as they are", async () => {
  const own = Object.assign(new Error("own"), { code: "ERR_SCRIPT_EXECUTION_TIMEOUT" });
  expect(
    check(
      () => {
        throw own;
      },
      { timeout: 50_000 },
    ).cause,
  ).toBe(own);
  expect((await check(() => Promise.reject(own), { timeout: 50_000 })).cause).toBe(own);
  expect(await check(async (x: Int<0, 4>) => x < 5, { timeout: 50_000 })).toMatchObject({
    ok: true,
    cases: 5,
  });
});

test("an endless loop in a strategy ends the run", () => {
  // @derive Arbitrary
  class Stuck {
    constructor(_flag: boolean) {
      spin();
    }
  }
  expect(() => forAll((_stuck: Stuck) => true, { timeout })).toThrow(/A strategy threw.*TimeoutError/);
}, 30_000);

test("the work of a case that timed out ends before the next case starts", async () => {
  let [running, most] = [0, 0];
  const slow = async (_: boolean) => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 40));
    running--;
  };
  expect((await check(slow, { timeout: 10 })).ok).toBe(false);
  expect(most).toBe(1);
});
