import { expect, onTestFinished, test, vi } from "vitest";
import {
  check,
  draw,
  forAll,
  integer,
  matching,
  register,
  Uniform,
  type i32,
  type Strategy,
  type TestCase,
  type u8,
} from "arbitype";
import { failureOf } from "../failing.js";

type Fragile = number & { readonly brand: "fragile" };

test.each<[unknown, boolean]>([
  [undefined, true],
  [true, true],
  [0, true],
  [null, true],
  [false, false],
  [new Error("no"), false],
])("returning %s passes: %s", async (result, ok) => {
  expect([check((_x: u8): unknown => result), await check(async (_x: u8) => result)]).toMatchObject([
    { ok },
    { ok },
  ]);
});

test("a generator function is refused, since its body would never run", () => {
  expect(() =>
    forAll(function* (x: u8) {
      yield x;
    }),
  ).toThrow("A property cannot be a generator function");
});

test("a strategy that throws ends the run with its error and the seed", () => {
  const cause = new TypeError("too big");
  const fragile = integer().map((n) => {
    if (n > 1000) throw cause;
    return n;
  });
  register<Fragile>(fragile as Strategy<Fragile>);
  for (const result of [check((_n = draw(fragile)) => true), check((_n: Fragile) => true)]) {
    expect(result).toMatchObject({ ok: false, cause: { cause } });
    expect(String(result.cause)).toMatch(
      /A strategy threw at .*run\.test\.ts.* TypeError: too big\nRepeat this run with ARBITYPE_SEED=\w{8}\.$/,
    );
  }
});

test("a value that a strategy throws on is passed over while shrinking", () => {
  const sparse = Uniform.int(0, 2 ** 40).map((n) => (n > 0 ? n : JSON.parse("{")));
  expect(check((_n = draw(sparse)) => false).counterexample).toEqual([1]);
});

test("async cases run one at a time", async () => {
  let running = 0;
  const result = await check(async (x: i32) => {
    expect(++running).toBe(1);
    await Promise.resolve();
    running--;
    return x < 1000;
  });
  expect([result.counterexample, String(result.cause)]).toEqual([
    [1000],
    "Error: The property returned false.",
  ]);
});

test("concurrent properties keep their own draws", async () => {
  const run = (limit: number) =>
    check(async (tc: TestCase) => {
      await Promise.resolve();
      const n = tc.draw(integer(0, 999));
      await Promise.resolve();
      return [n, tc.draw(integer(n, 999))].every((value) => value < limit);
    });
  const seen = await Promise.all([10, 1000, 500].map(run));
  expect(seen.map(({ ok }) => ok)).toEqual([false, true, false]);
  const minima = await Promise.all(
    [10, 20, 30].map((limit) => check(async (x = draw(integer())) => (await x) < limit)),
  );
  expect(minima.map(({ counterexample }) => counterexample)).toEqual([[10], [20], [30]]);
});

test("a failure that does not repeat is flaky, and shows the input that failed", () => {
  const seen: number[] = [];
  const failure = failureOf(() => forAll((x: i32) => seen.push(x) !== 100));
  expect(failure.message).toContain(
    `Property failed after 100 cases, but is flaky: it passed when this input was run again.\n\n  x = ${seen[99]}\n`,
  );
  expect(failure.counterexample).toEqual([seen[99]]);
});

test("the report shows the input as it was generated", () => {
  const failure = failureOf(() =>
    forAll((items: u8[], table = draw(integer(1, 1).map((n) => new Map([[n, n]])))) => {
      table.clear();
      return items.splice(0).length < 2;
    }),
  );
  expect(failure.counterexample).toEqual([[0, 0], new Map([[1, 1]])]);
  expect(failure.message).toMatch(/items = \[0, 0\].*\n {2}table = new Map\(\[\[1, 1\]\]\)/);
});

test("shrinking keeps to maxShrinks, and says that it stopped", () => {
  let calls = 0;
  const { message } = failureOf(() =>
    forAll((items: i32[]) => (calls++, new Set(items).size < 3), {
      maxShrinks: 5,
      examples: [[[900, 80_000, -7000, 65]]],
    }),
  );
  expect(message).toContain("Shrinking stopped early, at the `maxShrinks` limit of 5 calls");
  // The example runs once as given and once as choices.
  expect(calls).toBe(2 + 5);
});

/** A clock on which each call of `tick` takes a second. */
function slowCalls(): () => void {
  let seconds = process.uptime();
  const spy = vi.spyOn(process, "uptime").mockImplementation(() => seconds);
  onTestFinished(() => spy.mockRestore());
  return () => void seconds++;
}

test("timeLimit ends a run, which has then passed", () => {
  const tick = slowCalls();
  expect(check((_x: i32) => tick(), { timeLimit: 9500 })).toMatchObject({ ok: true, cases: 10 });
});

test.each([true, false])(
  "slow shrinking stops within a minute, and shows progress on a terminal only: %s",
  (isTTY) => {
    const tick = slowCalls();
    const { isTTY: was } = process.stderr;
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    process.stderr.isTTY = isTTY;
    onTestFinished(() => {
      process.stderr.isTTY = was;
      write.mockRestore();
    });
    const { message } = failureOf(() =>
      forAll((items: i32[]) => (tick(), new Set(items.filter((item) => item > 99_999)).size < 8), {
        cases: 5000,
      }),
    );
    expect(message).toMatch(/Shrinking stopped early, at its time limit, after 5\d{4} ms/);
    const shown = write.mock.calls.map(([text]) => text);
    expect([shown.includes("\r\x1b[Karbitype: shrinking, 30 calls in 30 s"), shown.at(-1)]).toEqual([
      isTTY,
      isTTY ? "\r\x1b[K" : undefined,
    ]);
  },
);

test("the time limit holds while a pattern refuses every edit", () => {
  let seconds = 0;
  const clock = vi.spyOn(process, "uptime").mockImplementation(() => (seconds += 0.001));
  onTestFinished(() => clock.mockRestore());
  const { message } = failureOf(() =>
    forAll((text = draw(matching(/a|b{2000}/))) => text === "a", { timeLimit: 100 }),
  );
  expect(message).toContain("Shrinking stopped early, at its time limit");
});

test("fake timers stop neither a run nor its dates", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const result = await check(
    async (date: Date, delay: u8) => {
      let fired = false;
      setTimeout(() => (fired = true), delay);
      vi.advanceTimersByTime(100);
      vi.setSystemTime(date);
      return date instanceof Date && fired;
    },
    { timeLimit: 30_000 },
  );
  expect(result.counterexample).toEqual([new Date(0), 101]);
});

test("a property may come from a list or a table of its like", () => {
  const laws = { low: (x: u8) => x >= 0, high: (x: u8) => x < 256, signed: (x: i32) => x >= 0 };
  const results = [laws.low, laws.high].map((law) => check(law).ok);
  expect([...results, check(laws.signed).ok]).toEqual([true, true, false]);
});

test("a revoked proxy may be thrown", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const { counterexample } = check((x: u8) => {
    if (x > 5) throw proxy;
  });
  expect(counterexample).toEqual([6]);
});

test("the share of a `cover` must be a number", () => {
  const { cause } = check((tc: TestCase) => tc.cover("0.5" as never, true, "text"));
  expect(String(cause)).toContain('The share of a `cover` must be from 0 to 1, not "0.5".');
});
