import * as fc from "fast-check";
import { expect, test } from "vitest";
import { any, array, check, draw, forAll, integer, type Even, type i32, type u8 } from "arbitype";
import { fromFastCheck, toFastCheck } from "arbitype/fast-check";
import { failureOf } from "./failing.js";
import { ScratchStore } from "./scratch.js";

const row = <T>(name: string, arbitrary: fc.Arbitrary<T>, fails: (value: T) => boolean, minimum: T) =>
  [name, arbitrary, fails, minimum] as [string, fc.Arbitrary<unknown>, (value: unknown) => boolean, unknown];
const SEEDS = [1, 2, 3, 4, 5];

test.each([
  row("a number", toFastCheck(any<Even<i32>>()), (n) => n > 1000, 1002),
  row("a list", toFastCheck(any<i32[]>()), (items) => new Set(items).size >= 3, [0, 1, -1]),
  row("an object", toFastCheck(any<{ id: u8; name: string }>()), ({ name }) => name.length > 1, {
    id: 0,
    name: "aa",
  }),
  row(
    "a tuple of two",
    fc.tuple(toFastCheck(any<u8>()), toFastCheck(any<u8>())),
    ([a, b]) => a > 9 && b > 19,
    [10, 20],
  ),
  row(
    "fast-check's array",
    fc.array(toFastCheck(any<u8>())),
    (items) => items.some((item) => item > 99),
    [100],
  ),
  row(
    "fast-check's map",
    toFastCheck(any<u8>()).map((n) => -n),
    (n) => n < -5,
    -6,
  ),
])("fast-check shrinks %s", (_, arbitrary, fails, minimum) => {
  for (const seed of SEEDS)
    expect(
      fc.check(
        fc.property(arbitrary, (value) => !fails(value)),
        { seed },
      ).counterexample,
    ).toEqual([minimum]);
});

test("fast-check replays a path, shrinks its own examples, and runs async", async () => {
  const property = fc.property(toFastCheck(any<i32[]>()), (items) => items.every((item) => item < 77));
  const { counterexamplePath } = fc.check(property, { seed: 1 });
  expect(
    fc.check(property, { seed: 1, path: counterexamplePath as string, endOnFailure: true }).counterexample,
  ).toEqual([[77]]);
  expect(fc.check(property, { examples: [[[5, 900, 6]]], numRuns: 1 }).counterexample).toEqual([[77]]);
  expect(
    (
      await fc.check(
        fc.asyncProperty(toFastCheck(any<u8>()), async (x) => x < 9),
        { seed: 1 },
      )
    ).counterexample,
  ).toEqual([9]);
});

test.each([
  row("a number", fc.integer(), (n) => n > 1000, 1001),
  row("a list", fc.array(fc.nat()), (items) => items.some((item) => item > 99), [100]),
  row("a record", fc.record({ a: fc.nat(), b: fc.nat() }), ({ b }) => b > 4, { a: 0, b: 5 }),
  row(
    "a filter",
    fc.nat().filter((n) => n > 0),
    () => true,
    1,
  ),
])("arbitype shrinks %s from fast-check", (_, arbitrary, fails, minimum) => {
  const strategy = fromFastCheck(arbitrary);
  for (const seed of SEEDS)
    expect(check((value = draw(strategy)) => !fails(value), { seed }).counterexample).toEqual([minimum]);
});

test("a value from fast-check shrinks among others, is printed, and is replayed", () => {
  const { persist } = new ScratchStore();
  const lists = array(fromFastCheck(fc.nat()));
  const run = () =>
    forAll((items = draw(lists), n = draw(integer(0, 99))) => n < 3 || items.every((item) => item < 50), {
      persist,
    });
  expect(failureOf(run).message).toContain("  items = [50]\n  n = 3\n");
  expect(failureOf(run).message).toMatch(
    /^Property failed on the failure stored at .*\n\n {2}items = \[50\]\n/,
  );
});

class Push implements fc.Command<object, number[]> {
  constructor(readonly item: number) {}
  check = () => true;
  run(_model: object, stack: number[]) {
    if (stack.push(this.item) >= 3 && stack.some((item) => item >= 50)) throw new Error("overflow");
  }
  toString = () => `push(${this.item})`;
}

test.each(SEEDS)("commands shrink by what ran, and their failure is replayed (seed %i)", (seed) => {
  const { persist } = new ScratchStore();
  const commands = fromFastCheck(fc.commands([fc.nat(99).map((item) => new Push(item))], { size: "+1" }));
  const run = () =>
    forAll((all = draw(commands)) => fc.modelRun(() => ({ model: {}, real: [] }), all), { persist, seed });
  const items = (message: string) => [...message.matchAll(/push\((\d+)\)/g)].map(([, item]) => +item).sort();
  expect(items(failureOf(run).message)).toEqual([0, 0, 50]);
  const again = failureOf(run).message;
  expect([again.includes("on the failure stored at"), items(again)]).toEqual([true, [0, 0, 50]]);
});

test.each(SEEDS)("`gen` shrinks the values that it gave (seed %i)", (seed) => {
  const gens = fromFastCheck(fc.gen());
  const { message } = failureOf(() =>
    forAll((gen = draw(gens)) => gen(fc.nat) < 10 || gen(fc.nat) < 20, { seed }),
  );
  expect(message).toContain("gen = [10,20]");
});

test("each refuses what the other takes", () => {
  expect(() => toFastCheck(fc.nat() as never)).toThrow("The argument of `toFastCheck` must be a strategy");
  expect(() => fromFastCheck(integer() as never)).toThrow("must be a fast-check arbitrary");
});

test("commands shrink when the bridge is written inline", () => {
  const step = {
    check: () => true,
    run: (model) => expect(++model.n).toBeLessThan(3),
    toString: () => "step",
  };
  let calls = 0;
  const { ok } = check(
    (steps = draw(fromFastCheck(fc.commands([fc.constant(step)])))) => {
      if (++calls < 600) fc.modelRun(() => ({ model: { n: 0 }, real: {} }), steps);
    },
    { seed: 1 },
  );
  expect([ok, calls < 100]).toEqual([false, true]);
});
