import { describe, expect, test } from "vitest";
import {
  any,
  array,
  assume,
  check,
  draw,
  Duration,
  float,
  forAll,
  integer,
  just,
  matching,
  oneOf,
  recursive,
  tuple,
} from "arbitype";
import type {
  AnyString,
  char,
  Even,
  f32,
  f64,
  i16,
  i32,
  i64,
  Index,
  Int,
  Json,
  NonEmpty,
  Odd,
  Positive,
  Size,
  Sorted,
  TestCase,
  u8,
  u32,
  u64,
  Unique,
} from "arbitype";
import { failureOf } from "../failing.js";
import { overSeeds, type Attempt } from "../seeds.js";

type Expression = i32 | ["+", Expression, Expression] | ["/", Expression, Expression];
type Tree = null | { left: Tree; right: Tree };
type Shape = { kind: "circle"; size: u8 } | { kind: "square"; size: u8 } | { kind: "line"; size: u8 };
type Step = { op: "push"; value: u8 } | { op: "pop" } | { op: "peek" };

// @derive Arbitrary
class Span {
  constructor(
    readonly from: i32,
    readonly to: i32,
  ) {
    if (from > to) throw new RangeError("backwards");
  }
}

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const wrapped = (numbers: number[]) => (sum(numbers) << 16) >> 16;
const depth = (tree: Tree): number => (tree ? 1 + Math.max(depth(tree.left), depth(tree.right)) : 0);
const valueOf = (e: Expression): number =>
  typeof e === "number"
    ? e
    : e[0] === "+"
      ? valueOf(e[1]) + valueOf(e[2])
      : Math.trunc(valueOf(e[1]) / valueOf(e[2]));
const divides = (e: Expression, test: (divisor: Expression) => boolean): boolean =>
  typeof e !== "number" && ((e[0] === "/" && test(e[2])) || divides(e[1], test) || divides(e[2], test));
const heightAfter = (steps: Step[]) =>
  steps.reduce((height, { op }) => (op === "push" ? height + 1 : op === "pop" ? height - 1 : height), 0);

type Row = [name: string, attempt: Attempt, minimum: unknown[]];

const PASSES: Record<string, Row[]> = {
  integers: [
    ["a threshold", (o) => check((x: i32) => x < 1_234_567, o), [1_234_567]],
    ["a negative threshold", (o) => check((x: i32) => x > -777, o), [-777]],
    ["a magnitude", (o) => check((x: i32) => Math.abs(x) < 500, o), [500]],
    ["the nearer of two thresholds", (o) => check((x: i32) => x > -50 && x < 9000, o), [-50]],
    ["a range away from zero", (o) => check((x: Int<1000, 5000>) => x < 0, o), [1000]],
    ["a remainder", (o) => check((x: u32) => x % 7 !== 3 || x < 100, o), [101]],
    ["a last digit", (o) => check((x: u32) => x % 1000 !== 999, o), [999]],
    ["a multiple", (o) => check((x: u32) => x === 0 || x % 512 !== 0, o), [512]],
    ["a bit", (o) => check((x: u32) => (x & 0x4000) === 0, o), [0x4000]],
    ["two bits", (o) => check((x: u32) => (x & 0x4010) !== 0x4010, o), [0x4010]],
    ["an even number", (o) => check((x: Even<i32>) => x < 1001, o), [1002]],
    ["an odd number", (o) => check((x: Odd<i32>) => Math.abs(x) < 10, o), [11]],
    ["a bigint", (o) => check((x: u64) => x < 2n ** 60n + 5n, o), [2n ** 60n + 5n]],
    [
      "a bigint that a double rounds",
      (o) => check((x: i64) => x < 0n || BigInt(Number(x)) === x, o),
      [2n ** 53n + 1n],
    ],
    ["a duration", (o) => check((d: Duration) => d.secs < 90n || d.nanos === 0, o), [new Duration(90n, 1)]],
  ],
  "many values together": [
    [
      "a falling list",
      (o) => check((xs: i32[]) => xs.length < 8 || xs.some((x, at) => at > 0 && xs[at - 1] <= x), o),
      [[0, -1, -2, -3, -4, -5, -6, -7]],
    ],
    [
      "vast floats",
      (o) =>
        check((a: number, b: number) => !(a >= 1 && b / a >= 1e20), { ...o, examples: [[1e250, 1e290]] }),
      [1, 1e20],
    ],
    [
      "a shared prefix",
      (o) =>
        check((a: string, b: string) => !(a.length > 2 && b !== a && b.startsWith(a)), {
          ...o,
          examples: [["xYz", "xYzQ"]],
        }),
      ["aaa", "aaaa"],
    ],
    [
      "a reordering",
      (o) =>
        check((a: u8[], b: u8[]) => a.join() === b.join() || a.toSorted().join() !== b.toSorted().join(), {
          ...o,
          examples: [
            [
              [4, 4, 9, 7],
              [7, 4, 4, 9],
            ],
          ],
        }),
      [
        [0, 1],
        [1, 0],
      ],
    ],
  ],
  "pairs of numbers": [
    ["equal", (o) => check((a: Positive<i32>, b: Positive<i32>) => a < 10 || a !== b, o), [10, 10]],
    [
      "adjacent",
      (o) => check((a: Positive<i32>, b: Positive<i32>) => a < 10 || Math.abs(a - b) !== 1, o),
      [10, 9],
    ],
    ["opposite", (o) => check((a: i32, b: i32) => Math.abs(a) < 100 || a + b !== 0, o), [100, -100]],
    ["ordered", (o) => check((a: i32, b: i32) => a <= b, o), [0, -1]],
    ["a sum", (o) => check((a: u32, b: u32) => a + b < 1000, o), [0, 1000]],
    ["a sum that needs both", (o) => check((a: u8, b: u8) => a + b < 400, o), [145, 255]],
    ["a product", (o) => check((a: u32, b: u32) => a * b < 1000, o), [1, 1000]],
    [
      "a wrapping sum",
      (o) =>
        check(
          (a: i16[], b: i16[]) => wrapped(a) >= 256 || wrapped(b) >= 256 || wrapped([...a, ...b]) < 512,
          o,
        ),
      [[-1], [-32768]],
    ],
  ],
  floats: [
    ["a threshold", (o) => check((x: number) => x <= 100.25, o), [101]],
    ["a fraction", (o) => check((x: number) => Number.isInteger(x), o), [0.1]],
    ["a narrow band", (o) => check((x = draw(float(0, 1))) => x < 0.312 || x > 0.39, o), [0.32]],
    ["a half", (o) => check((x: number) => Math.abs(x % 1) !== 0.5, o), [0.5]],
    ["a tiny one", (o) => check((x: number) => x <= 0 || x >= 1e-5, o), [1e-6]],
    ["exponent notation", (o) => check((x: number) => !String(x).includes("e+"), o), [1e21]],
    ["an overflow", (o) => check((x: number) => Number.isFinite(x * x), o), [1e155]],
    ["NaN", (o) => check((x: f64) => x === x, o), [NaN]],
    ["not finite", (o) => check((x: f64) => Number.isFinite(x), o), [Infinity]],
    ["negative zero", (o) => check((x: number) => !Object.is(x, -0), o), [-0]],
    ["32 bits", (o) => check((x: f32) => !(x > 0.25 && x < 0.95), o), [Math.fround(0.3)]],
    ["a sum in a list", (o) => check((xs: number[]) => sum(xs) < 50, o), [[50]]],
  ],
  text: [
    ["a length", (o) => check((s: string) => s.length < 5, o), ["aaaaa"]],
    ["a character", (o) => check((s: string) => !s.includes("%"), o), ["%"]],
    ["a digit", (o) => check((s: string) => !/\d/.test(s), o), ["0"]],
    ["a prefix", (o) => check((s: string) => !s.startsWith("admin:") || s.length < 8, o), ["admin:aa"]],
    ["not a palindrome", (o) => check((s: string) => s === [...s].reverse().join(""), o), ["ab"]],
    ["upper case grows", (o) => check((s: string) => s.toUpperCase().length === s.length, o), ["ß"]],
    ["blank", (o) => check((s: string) => s === "" || s.trim() !== "", o), [" "]],
    ["outside ASCII", (o) => check((s: string) => Buffer.byteLength(s) === s.length, o), ["\u00a0"]],
    ["astral", (o) => check((s: string) => [...s].length === s.length, o), ["\u{10000}"]],
    ["a lone surrogate", (o) => check((s: AnyString) => s.isWellFormed(), o), ["\ud800"]],
    ["equal strings", (o) => check((a: string, b: string) => a.length < 3 || a !== b, o), ["aaa", "aaa"]],
    [
      "strings that differ in case",
      (o) =>
        check(
          (a: string, b: string) => a === b || !/^[ -~]+$/.test(a + b) || a.toLowerCase() !== b.toLowerCase(),
          o,
        ),
      ["a", "A"],
    ],
    [
      "one inside the other",
      (o) => check((a: string, b: string) => b.length < 2 || a === b || !a.includes(b), o),
      ["aaa", "aa"],
    ],
    ["a char", (o) => check((c: char) => c.length === 1, o), ["\u{10000}"]],
    [
      "a pattern",
      (o) => check((s = draw(matching(/(foo|quux)-\d{3}/))) => Number(s.slice(-3)) < 500, o),
      ["foo-500"],
    ],
  ],
  dates: [
    ["a threshold", (o) => check((d: Date) => d.getTime() < 1_600_000_000_123, o), [new Date("2020-09-14")]],
    ["before 1970", (o) => check((d: Date) => d.getTime() >= 0, o), [new Date("1969-12-31")]],
    [
      "a leap day",
      (o) => check((d: Date) => d.getUTCMonth() !== 1 || d.getUTCDate() !== 29, o),
      [new Date("1972-02-29")],
    ],
    ["a time of day", (o) => check((d: Date) => d.getUTCHours() !== 23, o), [new Date("1970-01-01T23:00Z")]],
    ["a 31st", (o) => check((d: Date) => d.getUTCDate() !== 31, o), [new Date("1970-01-31")]],
  ],
  lists: [
    [
      "not its own reverse",
      (o) => check((xs: i32[]) => xs.every((x, at) => x === xs.at(-1 - at)), o),
      [[0, 1]],
    ],
    ["three distinct", (o) => check((xs: i32[]) => new Set(xs).size < 3, o), [[0, 1, -1]]],
    [
      "a repeat",
      (o) =>
        check((xs: i32[]) => new Set(xs.filter((x) => x > 5)).size === xs.filter((x) => x > 5).length, o),
      [[6, 6]],
    ],
    ["long", (o) => check((xs: u8[]) => xs.length < 70, o), [Array(70).fill(0)]],
    ["a sum", (o) => check((xs: u8[]) => sum(xs) < 600, o), [[90, 255, 255]]],
    ["not sorted", (o) => check((xs: u8[]) => xs.every((x, at) => at === 0 || xs[at - 1] <= x), o), [[1, 0]]],
    [
      "strictly rising",
      (o) => check((xs: u32[]) => xs.length < 6 || xs.some((x, at) => at > 0 && xs[at - 1] >= x), o),
      [[0, 1, 2, 3, 4, 5]],
    ],
    ["many in all", (o) => check((xs: i32[][]) => xs.flat().length <= 10, o), [[Array(11).fill(0)]]],
    [
      "many distinct in all",
      (o) => check((xs: i32[][]) => new Set(xs.flat()).size <= 4, o),
      [[[0, 1, -1, 2, -2]]],
    ],
    [
      "two that point at each other",
      (o) =>
        check(
          (xs: Int<0, 10>[]) =>
            xs.some((x) => x >= xs.length) || xs.every((x, at) => x === at || xs[x] !== at),
          o,
        ),
      [[1, 0]],
    ],
    ["a position", (o) => check((xs: u8[], at: Int<0, 10>) => !(xs[at] > 100), o), [[101], 0]],
    [
      "an index",
      (o) => check((xs: NonEmpty<u8[]>, which: Index) => which.get(xs) <= 100, o),
      [[101], expect.objectContaining({ raw: 0n })],
    ],
    ["unique", (o) => check((xs: Size<Unique<u8[]>, 3, 9>) => sum(xs) < 0, o), [[0, 1, 2]]],
    ["sorted", (o) => check((xs: Sorted<i32[]>) => xs.length < 2 || xs[0] === xs.at(-1), o), [[0, 1]]],
    [
      "equal lists",
      (o) => check((a: u8[], b: u8[]) => a.length < 2 || a.join() !== b.join(), o),
      [
        [0, 0],
        [0, 0],
      ],
    ],
    ["a set", (o) => check((set: Set<u8>) => set.size < 3, o), [new Set([0, 1, 2])]],
    [
      "a map",
      (o) => check((map: Map<string, u8>) => sum([...map.values()]) < 300, o),
      [
        new Map([
          ["", 45],
          ["a", 255],
        ]),
      ],
    ],
    [
      "a record",
      (o) => check((record: Record<string, u8>) => Object.keys(record).length < 3, o),
      [{ "": 0, a: 0, b: 0 }],
    ],
    [
      "a repeated id",
      (o) =>
        check(
          (rows: { id: string; n: u8 }[]) =>
            !rows.some(
              (a, at) =>
                a.id.length > 1 && rows.some((b, other) => other > at && a.id === b.id && a.n !== b.n),
            ),
          o,
        ),
      [
        [
          { id: "aa", n: 0 },
          { id: "aa", n: 1 },
        ],
      ],
    ],
    [
      "a shuffled deck",
      (o) =>
        check(
          (deck = draw(array(integer(0, 51), { size: 52, unique: true }))) =>
            deck.indexOf(40) > deck.indexOf(3),
          { ...o, maxShrinks: 3000 },
        ),
      [
        Array.from({ length: 52 }, (_, card) => card)
          .toSpliced(41, 0, 3)
          .toSpliced(3, 1),
      ],
    ],
    [
      "steps that cancel",
      (o) => check((steps: Step[]) => heightAfter(steps) !== 2, o),
      [
        [
          { op: "push", value: 0 },
          { op: "push", value: 0 },
        ],
      ],
    ],
  ],
  "unions and trees": [
    [
      "an earlier arm with the same contents",
      (o) => check((shape: Shape) => shape.size < 9, o),
      [{ kind: "circle", size: 9 }],
    ],
    ["optional fields", (o) => check((x: { a?: u8; b?: string; c?: u8 }) => (x.c ?? 0) < 3, o), [{ c: 3 }]],
    [
      "a hidden zero",
      (o) =>
        check((e: Expression) => divides(e, (by) => by === 0) || !divides(e, (by) => valueOf(by) === 0), o),
      [["/", 0, ["+", 0, 0]]],
    ],
    [
      "depth",
      (o) => check((tree: Tree) => depth(tree) < 3, o),
      [{ left: null, right: { left: null, right: { left: null, right: null } } }],
    ],
    ["a string inside JSON", (o) => check((json: Json) => !JSON.stringify(json).includes('"%"'), o), ["%"]],
  ],
  "through user code": [
    ["map", (o) => check((x = draw(any<u32>().map((n) => `#${n}`))) => x.length < 5, o), ["#1000"]],
    ["filter", (o) => check((x = draw(any<u32>().filter((n) => n % 5 === 2))) => x < 1000, o), [1002]],
    ["assume", (o) => check((x: u32) => (assume(x % 2 === 1), x < 1000), o), [1001]],
    [
      "flatMap",
      (o) =>
        check(
          (xs = draw(integer(1, 100).flatMap((size) => array(integer(0, 1000), { size })))) =>
            xs.every((x) => x < 900),
          o,
        ),
      [[900]],
    ],
    [
      "a dependent draw",
      (o) =>
        check(
          (n: Int<1, 50>, xs = draw(array(integer(0, 1000), { size: n }))) => xs.every((x) => x < 900),
          o,
        ),
      [1, [900]],
    ],
    [
      "a dependent bound",
      (o) => check((low: u8, high = draw(integer(low, 1000))) => high - low < 20, o),
      [0, 20],
    ],
    ["a constructor", (o) => check((span: Span) => span.to - span.from < 30, o), [new Span(0, 30)]],
    [
      "oneOf",
      (o) => check((x = draw(oneOf(just(5), integer(10, 20), integer(100, 200)))) => x < 15, o),
      [15],
    ],
    [
      "recursive",
      (o) =>
        check(
          (x = draw(recursive<unknown>(integer(0, 9), (self) => tuple(self, self)))) =>
            !JSON.stringify(x).includes("7"),
          o,
        ),
      [7],
    ],
    ["a property that changes its input", (o) => check((xs: u8[]) => xs.splice(0).length < 2, o), [[0, 0]]],
  ],
};

describe.each(Object.entries(PASSES))("%s", (_, rows) => {
  test.each(rows)("%s shrinks to its minimum from every seed", (_, attempt, minimum) => {
    const found = overSeeds(10, attempt, { cases: 2000 }).map(({ counterexample }) => counterexample);
    expect(found).toEqual(Array(10).fill(minimum));
  });
});

test("shrinking a shuffled deck finishes, although most edits of it are refused", () => {
  const decks = array(integer(0, 51), { size: 52, unique: true });
  const { message } = failureOf(() =>
    forAll((deck = draw(decks)) => deck.indexOf(40) > deck.indexOf(3), { seed: 1 }),
  );
  expect(message).toMatch(/^Property failed after \d+ cases?, shrunk in \d+ steps.\n\n/);
});

test("draws in a loop shrink to the fewest", () => {
  for (const seed of [1, 2, 3, 4, 5]) {
    let last: number[] = [];
    check(
      (tc: TestCase) => {
        const drawn = Array.from({ length: tc.draw(integer(0, 20)) }, () => tc.draw(any<u8>()));
        if (drawn.some((x) => x > 200)) last = drawn;
        return drawn.every((x) => x <= 200);
      },
      { seed },
    );
    expect(last).toEqual([201]);
  }
});
