import { describe, expect, test } from "vitest";
import {
  check,
  forAll,
  type Between,
  type f64,
  type Int,
  type Json,
  type Min,
  type MultipleOf,
  type Positive,
  type u32,
  type u8,
} from "arbitype";
import { failureOf } from "../../failing.js";
import { ScratchStore } from "../../scratch.js";
import { overSeeds } from "../../seeds.js";

/** Overflows near 1e308, and loses the sign of a large refund. */
const doubled = (amount: number, isRefund: boolean) => (isRefund && amount < -50 ? -amount : amount) * 2;
const isOrdinary = (x: number) => x === 0 || (Math.abs(x) >= 1e-6 && Math.abs(x) <= 1e9);
const messageOf = (run: () => unknown) =>
  failureOf(run).message.replace(/after \d+ cases?|in \d+ steps?|\d+ more cases/g, "...");

test("an ordinary failure comes before the extreme one that was met first", () => {
  const property = (amount: number, isRefund: boolean) => doubled(amount, isRefund) / 2 === amount;
  expect(overSeeds(10, (o) => check(property, o)).map(({ counterexample }) => counterexample)).toEqual(
    Array(10).fill([-51, true]),
  );
  expect(messageOf(() => forAll(property))).toMatch(
    /amount = -51\n[^]*It also failed on an extreme value[^]*amount = \S+e\+30\d/,
  );
});

test("where only extreme values fail, the report gives the narrowing", () => {
  type Order = { lines: { price?: number | null }[] };
  expect(
    messageOf(() => forAll((order: Order) => order.lines.every(({ price }) => (price ?? 0) < 1e12))),
  ).toContain(
    [
      "Only extreme values failed: ... of ordinary values passed.",
      "  `order.lines[0].price` is 1000000000000. To rule that out, add `& { lines: { price?: Between<MultipleOf<number, 0.01>, -1e9, 1e9> | null }[] }` to the type of `order`, or use `Int<-1e9, 1e9>` for whole numbers.",
      "Or set `extremes: false`, which keeps every type without bounds to ordinary values.",
    ].join("\n"),
  );
  type Narrowed = Order & { lines: { price?: Between<MultipleOf<number, 0.01>, -1e9, 1e9> | null }[] };
  forAll((order: Narrowed) => order.lines.every(({ price }) => (price ?? 0) < 1e12));
});

test.each<[string, () => unknown, string]>([
  [
    "a date",
    () => forAll((at: Date) => at.getUTCFullYear() > 0),
    'narrow it to `Between<Date, "1970-01-01", "2100-01-01">`',
  ],
  [
    "an id",
    () => forAll((row: { id: string }) => !(row.id in {})),
    "add `& { id: Size<string, 0, 6> }` to the type of `row`",
  ],
  [
    "a key",
    () => forAll((flags: Record<string, true>) => !Object.keys(flags).some((key) => key in {})),
    "`flags` holds one",
  ],
  ["a tiny number", () => forAll((x: number) => x === 0 || 1 / x < 1e300), "`x` is 1e-301"],
])("it names %s", (_, run, text) => {
  expect(failureOf(run).message).toContain(text);
});

test.each<[string, () => unknown]>([
  ["inside stated bounds", () => forAll((x: u32) => x < 4e9)],
  ["ordinary", () => forAll((x: number) => x < 1000)],
  ["an example", () => forAll((x: number) => x !== 1e100, { examples: [[1e100]] })],
])("a failure that is %s is not called extreme", (_, run) => {
  expect(failureOf(run).message).not.toContain("xtreme");
});

test("both failures are stored, and the ordinary one comes first on the next run too", () => {
  const store = new ScratchStore();
  const run = () =>
    check((amount: number, isRefund: boolean) => doubled(amount, isRefund) / 2 === amount, {
      persist: store.persist,
    });
  expect([run().counterexample, run().counterexample]).toEqual([
    [-51, true],
    [-51, true],
  ]);
  expect(store.values()).toHaveLength(2);
});

describe("with `extremes: false`", () => {
  const options = { extremes: false, cases: 1000 };

  test("a type without bounds keeps to ordinary values", () => {
    const leaves = (value: unknown): unknown[] =>
      value instanceof Object && !(value instanceof Date)
        ? Object.entries(value).flatMap(([key, part]) => [key, ...leaves(part)])
        : [value];
    const holds = (value: unknown) =>
      value instanceof Date
        ? value.getUTCFullYear() >= 1970 && value.getUTCFullYear() <= 2100
        : typeof value === "string"
          ? !(value in {})
          : !["number", "bigint"].includes(typeof value) || isOrdinary(Number(value));
    const property = (
      all: [number[], f64, bigint, Date, string, Json, unknown, Positive<number>, MultipleOf<number, 0.01>],
    ) => leaves(all).every(holds);
    expect(check(property, options)).toMatchObject({ ok: true });
  });

  test("stated bounds keep all their values", () => {
    expect(check((x: Int<0, 1e15>) => x < 1e15, options).counterexample).toEqual([1e15]);
    expect(check((x: Min<number, 1e12>) => x < 2e12, options).counterexample).toEqual([2e12]);
    expect(check((at: Min<Date, "1900">) => at.getUTCFullYear() > 1900, options).ok).toBe(false);
  });

  test("zero, negative numbers, empty values and Unicode remain", () => {
    const seen = new Set<string>();
    forAll((x: number, text: string) => {
      if (x <= 0) seen.add(x === 0 ? "zero" : "negative");
      if (!/^[ -~]+$/.test(text)) seen.add(text === "" ? "empty" : "Unicode");
    }, options);
    expect(seen.size).toBe(4);
  });

  test("a stored extreme failure is kept, and does not fail the run", () => {
    const store = new ScratchStore();
    const run = (extremes: boolean) =>
      check((x: number) => x < 1e12, { persist: store.persist, extremes }).ok;
    expect([run(true), run(false), store.values()]).toEqual([false, true, ["[1000000000000]"]]);
    expect(store.warnings).toEqual([
      expect.stringContaining("it has an extreme value, and `extremes` is false"),
    ]);
  });
});

test("a case that writes to Object.prototype fails, and spoils no other", () => {
  const property = (ids: string[]) => {
    const totals: Record<string, { count: number }> = {};
    for (const id of ids) if (typeof (totals[id] ??= { count: 0 }) === "object") totals[id].count = 1;
  };
  const { message, counterexample } = failureOf(() => forAll(property, { seed: 1, cases: 2000 }));
  expect(counterexample).toEqual([["__proto__"]]);
  expect(message).toContain("The code wrote `count` to `Object.prototype`");
  expect(message).toContain("Only extreme values failed");
  expect("count" in {}).toBe(false);
});

test.each(["beforeEach", "afterEach"])(
  "what `%s` writes to Object.prototype is the test's own, and the code's is not",
  (hook) => {
    const options = { [hook]: () => void Reflect.set(Object.prototype, "isAdmin", true) };
    try {
      const { ok } = check((_n: u8) => true, options);
      Reflect.deleteProperty(Object.prototype, "isAdmin");
      const { cause } = check((n: u8) => n < 9 || Reflect.set(Object.prototype, "count", 1), options);
      expect([ok, (cause as Error).message.split(" to ")[0]]).toEqual([true, "The code wrote `count`"]);
    } finally {
      Reflect.deleteProperty(Object.prototype, "isAdmin");
    }
  },
);
