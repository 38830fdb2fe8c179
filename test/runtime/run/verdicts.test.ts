/** A pass means that the property held, and a failure names the input that was to blame. */
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import {
  assume,
  check,
  draw,
  forAll,
  integer,
  matching,
  type Options,
  type TestCase,
  type u8,
  type u32,
} from "arbitype";
import { failureOf } from "../failing.js";
import { ScratchStore } from "../scratch.js";

interface Ticket {
  readonly serial: number;
}
let serial = 0;
// @derive Arbitrary
export const nextTicket = (): Ticket => ({ serial: serial++ });

describe("is no pass:", () => {
  test("a result that is a generator", () => {
    function* steps() {
      yield 1;
    }
    expect(failureOf(() => forAll((_n: u8) => steps())).message).toContain(
      "a generator, whose body never runs",
    );
  });

  test("a cover that no case met, however small its share", () => {
    expect(String(check((_n: number, t: TestCase) => t.cover(0.0001, false, "never")).cause)).toContain(
      '"never" covered 0%',
    );
  });

  test("one call of a factory without arguments", () => {
    const { exhausted, cases } = check((_ticket: Ticket) => true);
    expect([exhausted, cases]).toEqual([false, 256]);
  });
});

test("an example that is rejected is reported", () => {
  const { warnings } = new ScratchStore();
  forAll((n: u8) => assume(n !== 3), { examples: [[3]] });
  expect(warnings).toEqual([expect.stringContaining("`assume` rejected example 1")]);
});

test("a value of type Options suits every property", () => {
  const quick: Options = { cases: 20 };
  expect(check((_n: number, _text: string) => true, quick).cases).toBe(20);
});

test.each([
  ["an unhandled rejection", (fail: () => void) => void Promise.resolve().then(fail)],
  ["a timer's error", (fail: () => void) => void setImmediate(fail)],
])("%s is its case's failure", async (_, later) => {
  const { counterexample } = await check(async (n: u32) => {
    later(() => expect(n).toBeLessThanOrEqual(1000));
    await new Promise((resolve) => setImmediate(resolve));
  });
  expect(counterexample).toEqual([1001]);
});

test("the work of a case that timed out does not spoil the next", async () => {
  let isHeld = false;
  const { cause } = await check(
    async (isSlow: boolean) => {
      expect(isHeld).toBe(false);
      isHeld = true;
      if (isSlow) await sleep(400);
      isHeld = false;
    },
    { timeout: 200 },
  );
  expect(String(cause)).toContain("`timeout` of 200 ms");
});

describe("hooks", () => {
  test("run around every call, in shrinking and after a failure too", () => {
    let log = "";
    check((n: u32) => ((log += "c"), n < 1000), {
      beforeEach: () => void (log += "("),
      afterEach: () => void (log += ")"),
    });
    expect(log).toMatch(/^(?:\(c\)){5,}$/);
  });

  test("make the run async when they are", async () => {
    let isReady = false;
    const options = {
      beforeEach: async () => void (isReady = await Promise.resolve(true)),
      afterEach: () => void (isReady = false),
    };
    expect((await check((_n: u8) => isReady, options)).ok).toBe(true);
  });

  test("are suggested when state leaks", () => {
    const rows: number[] = [];
    expect(failureOf(() => forAll((n: u32) => rows.push(n) < 20)).message).toMatch(
      /state may be leaking[^]*`beforeEach`/i,
    );
  });
});

describe("the failing input is still reported", () => {
  test("when a date at the end of its range shrinks", () => {
    expect(check((date: Date) => +date < 8.64e15, { seed: 1 }).counterexample).toEqual([new Date(8.64e15)]);
  });

  test("when a `map` throws in shrinking", () => {
    let hasFailed = false;
    const brittle = integer(0, 1e6).map((n) => (hasFailed ? expect.unreachable() : n));
    expect(failureOf(() => forAll((n = draw(brittle)) => !(hasFailed ||= n > 1000))).message).toMatch(/n = /);
  });

  test.each(["get", "value", "children", "then", "length"])(
    "when the property pollutes Object.prototype.%s",
    (key) => {
      let message: string;
      try {
        message = failureOf(() =>
          forAll((n: u8) => n < 100 || (Reflect.set(Object.prototype, key, "polluted") && false)),
        ).message;
      } finally {
        Reflect.deleteProperty(Object.prototype, key);
      }
      expect(message).toContain("n = 100");
    },
  );
});

test.each([/^(?!-)(?:[a-z0-9]+-?)+(?<!-)$/, /^\b(?:\w+\s?)+\b$/, /^(?=.*\d)(?:[a-z\d]+)*$/])(
  "%s is generated without backtracking for ever",
  (regex) => {
    expect(
      matching(regex)
        .sample(200, { seed: 1 })
        .filter((text) => !regex.test(text)),
    ).toEqual([]);
  },
);

test("a report has none of arbitype's own frames", () => {
  const failure = failureOf(() => forAll((n: u8) => expect(n).toBeLessThan(9)));
  expect(failure.stack).not.toMatch(/(?<!test)\/runtime\//);
});
