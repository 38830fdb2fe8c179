import { expect, test } from "vitest";
import {
  array,
  check,
  draw,
  float,
  forAll,
  generate,
  integer,
  just,
  object,
  oneOf,
  prob,
  recursive,
  sizeBounds,
  tuple,
  type Strategy,
} from "arbitype";
import { failureOf } from "../failing.js";

type Nested = number | Nested[];
const depthOf = (value: Nested): number =>
  Array.isArray(value) ? 1 + Math.max(0, ...value.map(depthOf)) : 0;
const row = <T>(name: string, strategy: Strategy<T>, fails: (value: T) => boolean, minimum: NoInfer<T>) =>
  [name, strategy, fails, minimum] as [string, Strategy<unknown>, (value: unknown) => boolean, unknown];

test.each([
  row("integer", integer({ min: -1000, max: 1000 }), (n) => n < -30, -31),
  row("integer of bigints", integer({ min: 0n }), (n) => n > 2n ** 70n, 2n ** 70n + 1n),
  row("float", float(0, 10), (n) => n > 2.5, 3),
  row("oneOf", oneOf(just("a"), just("b"), just("c")), (text) => text !== "a", "b"),
  row("array", array(integer(1, 9), { size: { min: 2 } }), (items) => items.length > 2, [1, 1, 1]),
  row("tuple", tuple(integer(0, 99), just(null)), ([n]) => n > 9, [10, null]),
  row("object", object({ a: integer(), b: integer() }), ({ b }) => b > 4, { a: 0, b: 5 }),
  row(
    "map",
    integer(0, 999).map((n) => `#${n}`),
    (text) => text.length > 3,
    "#100",
  ),
  row(
    "filter",
    integer(0, 999).filter((n) => n % 2 === 1),
    (n) => n > 100,
    101,
  ),
  row(
    "flatMap",
    integer(1, 9).flatMap((n) => array(integer(n, 99), { size: n })),
    (items) => items.length > 1,
    [2, 2],
  ),
  row(
    "recursive",
    recursive<Nested>((self) => oneOf(integer(), array(self))),
    (value) => depthOf(value) > 1,
    [[]],
  ),
])("%s shrinks to its minimum from every seed", (_, strategy, fails, minimum) => {
  for (let seed = 0; seed < 5; seed++)
    expect(check((value = draw(strategy)) => !fails(value), { seed }).counterexample).toEqual([minimum]);
});

test("oneOf follows its weights, and never takes a weight of zero", () => {
  const values = oneOf([3, just("a")], { weight: 1, strategy: just("b") }, [0, just("c")]).sample(4000, {
    seed: 1,
  });
  expect(values.filter((value) => value === "a").length / 4000).toBeCloseTo(0.75, 1);
  expect(values).not.toContain("c");
});

test("a strategy that recurs through flatMap still ends", () => {
  const trees = recursive<Nested>(integer(0, 9), (self) =>
    integer(2, 5).flatMap((size) => array(self, { size })),
  );
  expect(Math.max(...trees.sample(200, { seed: 1 }).map(depthOf))).toBeGreaterThan(2);
  expect(
    check((tree = draw(trees)) => depthOf(tree) < 2).counterexample?.map((tree) => [tree].flat(9 as 1)),
  ).toEqual([[0, 0, 0]]);
});

test("it ends when the flatMap is the first option, too", () => {
  const trees = recursive<Nested>((self) =>
    oneOf(
      integer(2, 5).flatMap((size) => array(self, { size })),
      integer(),
    ),
  );
  expect(trees.sample(50, { seed: 1 })).toHaveLength(50);
});

test("generate gives a fresh value each time, and just gives the same one", () => {
  expect(new Set(generate(() => []).sample(5)).size).toBe(5);
  expect(new Set(just([]).sample(5)).size).toBe(1);
});

test("a failure shows the very value that generate gave", () => {
  let next = 0;
  const tickets = generate(() => next++).map((n) => ({ n }));
  const failure = failureOf(() => forAll((ticket = draw(tickets)) => ticket.n !== 7));
  expect(failure.counterexample).toEqual([{ n: 7 }]);
  expect(failure.message).toContain("ticket = { n: 7 }");
});

test("a generated value is reported as it was before the property changed it", () => {
  const lists = generate((): number[] => []);
  expect(check((list = draw(lists)) => list.push(1) === 0).counterexample).toEqual([[]]);
});

test("prob and sizeBounds have defaults", () => {
  expect([prob(), prob(0), prob(1)]).toEqual([0.5, 0, 1]);
  expect([sizeBounds(), sizeBounds(3), sizeBounds(1, 4), sizeBounds({ max: 2 })]).toEqual([
    { min: 0, max: Infinity },
    { min: 3, max: 3 },
    { min: 1, max: 4 },
    { min: 0, max: 2 },
  ]);
});

test.each<[() => unknown, string]>([
  [() => prob(1.1), "A `probability` must be from 0 to 1, not 1.1."],
  [() => prob(NaN), "A `probability` must be from 0 to 1, not NaN."],
  [() => sizeBounds(-1), "A `size` must be a whole number of 0 or more, not -1."],
  [() => sizeBounds(5, 2), "No size is at least 5 and at most 2."],
  [() => sizeBounds({ least: 1 } as never), "`least` is no part of a `size`. Choose from min, max."],
  [() => array(just(0), { size: 1e9 }), "A `size` must be at most 1000000, not 1000000000."],
  [
    () => array(array(just(0), { size: 1e6 }), { size: 1e6 }),
    "This `array` has no value: its smallest value has over",
  ],
  [
    () => array(just(0), { size: 2, unique: true }),
    "This `array` has no value: it needs 2 distinct members, and only 1 exist.",
  ],
  [() => array(5 as never), "The item of `array` must be a strategy"],
  [() => array(just(0), 5 as never), "Expected an object with a key for each parameter of `array`, not 5."],
  [() => integer(3, 2), "`integer` has no value from 3 to 2."],
  [() => integer(0.5, 2), "`min` must be a safe integer"],
  [() => float(NaN, 1), "`min` must be a number, not NaN."],
  [() => oneOf(), "A choice needs at least one option"],
  [() => oneOf([-1, just(0)]), "A weight must be a finite number of 0 or more, not -1."],
  [() => object({ a: 1 as never }), "The field `a` of `object` must be a strategy"],
  [() => recursive<unknown>((self) => tuple(self)), "This `recursive` has no finite value."],
  [() => generate(1 as never), "The argument of `generate` must be a function, not 1."],
  [
    () =>
      just(0)
        .flatMap(() => 1 as never)
        .sample(),
    "The result of `flatMap`'s function must be a strategy",
  ],
  [
    () =>
      just(0)
        .filter(() => false)
        .sample(),
    "rejected 1000 samples in a row.",
  ],
])("%s is refused", (make, message) => {
  expect(make).toThrow(message);
});
