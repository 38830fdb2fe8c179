import { describe, expect, test } from "vitest";
import { any, check, draw, integer } from "arbitype";
import type {
  Email,
  f64,
  i8,
  i32,
  i64,
  Int,
  Matching,
  Size,
  Sorted,
  TestCase,
  u8,
  u16,
  u32,
  Unique,
} from "arbitype";
import { countFinds, overSeeds, type Attempt } from "../seeds.js";
import * as code from "./code-under-test.js";

type Tree = null | { left: Tree; right: Tree };
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Event = { [K in `e${Digit}${Digit}`]: { type: K; note?: string } }[`e${Digit}${Digit}`];
type Flags = { [K in `f${Digit}`]?: u8 };

const depth = (tree: Tree): number => (tree ? 1 + Math.max(depth(tree.left), depth(tree.right)) : 0);
const isOrdinary = (x: number) => Math.abs(x) > 1e3 && Math.abs(x) < 2e9;
const isRising = <T>(items: T[]) => items.every((item, at) => at === 0 || items[at - 1] < item);

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

const MECHANISMS: Record<string, [string, Attempt][]> = {
  "literals from the code under test": [
    ["a number", (o) => check((x: i32) => !code.isPort(x), o)],
    ["a neighbour of one", (o) => check((x: u32) => !code.isJustOver(x), o)],
    ["arithmetic on literals", (o) => check((x: u32) => !code.isWeek(x), o)],
    ["a bigint", (o) => check((x: i64) => !code.isAccount(x), o)],
    [
      "a string",
      (o) => check((user: { name: string; on: boolean }) => !(user.on && code.isOwner(user.name)), o),
    ],
    ["an infix", (o) => check((text: string) => !code.hasInfix(text), o)],
    ["a regex", (o) => check((text: string) => !code.isTicket(text), o)],
    ["a length", (o) => check((items: boolean[]) => !code.isOverBatch(items), o)],
    ["a key", (o) => check((headers: Record<string, u8>) => !code.hasHeader(headers), o)],
    ["a total", (o) => check((a: u32, b: u32) => !code.fillsQuota(a, b), o)],
    ["a drawn value", (o) => check((x = draw(integer(0, 1e9))) => !code.isPort(x), o)],
    [
      "three fields at once",
      (o) =>
        check(
          (r: { plan: string; zone?: string; seats: u32 }) =>
            !(r.plan === "team" && r.zone === "north" && r.seats === 412),
          o,
        ),
    ],
    [
      "a prefix with a suffix",
      (o) => check((name: string) => !(name.startsWith("old-") && name.endsWith(".log")), o),
    ],
    [
      "a run of bytes",
      (o) => check((b: Uint8Array) => !(b[0] === 0x89 && b[1] === 0x50 && b[2] === 0x4e), o),
    ],
    ["a property's name", (o) => check((flags: Record<string, u8>) => flags.verbose === undefined, o)],
    ["a part of a format", (o) => check((to: Email) => !to.endsWith("@staff.test"), o)],
    ["a great length", (o) => check((text: string) => text.length <= 3000, { ...o, cases: 512 })],
  ],
  "values that relate": [
    [
      "a sum",
      (o) =>
        check((a: u32, b: u32, c: u32) => !(isOrdinary(a) && isOrdinary(b) && a !== b && a + b === c), o),
    ],
    [
      "reordered lists",
      (o) =>
        check(
          (a: u32[], b: u32[]) => !(a.join() !== b.join() && a.toSorted().join() === b.toSorted().join()),
          { ...o, cases: 1000 },
        ),
    ],
    [
      "a near-copy with one field higher",
      (o) =>
        check(
          (a: { id: u32; name: string; at: i32 }, b: { id: u32; name: string; at: i32 }) =>
            !(a.name.length > 1 && a.name === b.name && a.id === b.id && isOrdinary(a.at) && a.at !== b.at),
          { ...o, cases: 512 },
        ),
    ],
    ["equal", (o) => check((a: i32, b: i32) => !(isOrdinary(a) && a === b), o)],
    ["adjacent", (o) => check((a: i32, b: i32) => !(isOrdinary(a) && a - 1 === b), o)],
    [
      "negated",
      (o) => check((a: number, b: number) => !(Math.abs(a) > 1 && Math.abs(a) < 1e20 && a === -b), o),
    ],
    ["complementary", (o) => check((a: u32, b: u32) => !(Math.min(a, b) > 9 && a + b === ~0 >>> 0), o)],
    [
      "repeated strings",
      (o) =>
        check(
          (words: string[]) =>
            new Set(words.filter((w) => w.length > 4)).size === words.filter((w) => w.length > 4).length,
          o,
        ),
    ],
    [
      "repeated subtrees",
      (o) =>
        check(
          (tree: Tree) =>
            !(tree && depth(tree.left) > 2 && JSON.stringify(tree.left) === JSON.stringify(tree.right)),
          { ...o, cases: 1000 },
        ),
    ],
    ["sorted numbers", (o) => check((xs: i32[]) => !(xs.length > 9 && isRising(xs)), o)],
    ["reversed numbers", (o) => check((xs: number[]) => !(xs.length > 6 && isRising(xs.toReversed())), o)],
    ["sorted strings", (o) => check((xs: string[]) => !(xs.length > 6 && isRising(xs)), o)],
    [
      "rising fields",
      (o) => check((rows: { at: u32 }[]) => !(rows.length > 7 && isRising(rows.map(({ at }) => at))), o),
    ],
    [
      "a constant list",
      (o) => check((xs: i32[]) => !(xs.length > 4 && isOrdinary(xs[0]) && new Set(xs).size === 1), o),
    ],
    ["a long list", (o) => check((xs: string[]) => xs.length <= 90, o)],
    ["a deep tree", (o) => check((tree: Tree) => depth(tree) < 12, o)],
  ],
  swarms: [
    [
      "one arm throughout",
      (o) =>
        check((xs: ("a" | "b" | "c" | "d" | "e")[]) => !(xs.length > 9 && xs.every((x) => x === "d")), o),
    ],
    ["every field present", (o) => check((flags: Flags) => Object.keys(flags).length < 10, o)],
    ["no field present", (o) => check((flags: Flags) => Object.keys(flags).length > 0, o)],
    [
      "one kind of character",
      (o) => check((text: string) => !(text.length > 9 && new Set(text).size === 2), o),
    ],
  ],
  limits: [
    ["of two fields", (o) => check((x: { a: u16; b: i32; c: u16 }) => !(x.a === 0 && x.c === 0xffff), o)],
    [
      "deep inside",
      (o) =>
        check(
          (x: { a?: { b: { c?: i32 }[] } }) =>
            !x.a?.b.some(({ c }) => c !== undefined && (-c | 0) < 0 && c < 0),
          o,
        ),
    ],
    ["NaN", (o) => check((x: f64) => x === x, o)],
  ],
  "what breaks JavaScript": [
    [
      "two spellings by case",
      (o) => check((a: string, b: string) => a === b || a.toLowerCase() !== b.toLowerCase(), o),
    ],
    [
      "two normal forms",
      (o) => check((a: string, b: string) => a === b || a.normalize() !== b.normalize(), o),
    ],
    [
      "an escape before a quote",
      (o) => check((text: string) => !/\\["']/.test(text.slice(1)) || text.length > 8, o),
    ],
    [
      "a run that crosses a buffer's size",
      (o) => check((text: string) => text.length <= 2 ** text.charAt(0).padEnd(10).length, o),
    ],
    [
      "a decimal that carries",
      (o) =>
        check(
          (x: number) => !(x < 1e9 && x > 0 && x.toFixed(1).length > String(Math.trunc(x)).length + 2),
          o,
        ),
    ],
    ["a vast bigint", (o) => check((x: bigint) => Number.isFinite(Number(x)), o)],
    ["an inherited name", (o) => check((key: string) => !(key in {}), o)],
    [
      "an own __proto__",
      (o) =>
        check(
          (record: Record<string, string>) =>
            Object.keys({ ...Object.assign({}, record) }).length === Object.keys(record).length,
          o,
        ),
    ],
    [
      "number-like text",
      (o) =>
        check(
          (text: string) => text.trim() === "" || Number.isNaN(Number(text)) || String(Number(text)) === text,
          o,
        ),
    ],
    [
      "case mapping",
      (o) => check((text: string) => text.toUpperCase().toLowerCase() === text.toLowerCase(), o),
    ],
    ["normalisation", (o) => check((text: string) => text.normalize() === text, o)],
    ["a regex's syntax", (o) => check((text: string) => succeeds(() => new RegExp(text)), o)],
    ["a replacement pattern", (o) => check((text: string) => "x".replace("x", text) === text, o)],
    ["a URL's escapes", (o) => check((text: string) => succeeds(() => decodeURIComponent(text)), o)],
    [
      "just past 32 bits",
      (o) => check((x: number) => !(Number.isInteger(x) && x > 0 && x < 1e10 && (x | 0) !== x), o),
    ],
    ["a half", (o) => check((x: number) => Math.round(-x) + Math.round(x) === 0, o)],
    [
      "a leap day",
      (o) =>
        check(
          (date: Date) => new Date(new Date(date).setUTCFullYear(2023)).getUTCDate() === date.getUTCDate(),
          o,
        ),
    ],
  ],
};

describe.each(Object.entries(MECHANISMS))("%s", (_, rows) => {
  test.each(rows)("%s is found in four runs of five", (_, attempt) => {
    const count = 40;
    const results = overSeeds(count, (options) => attempt({ ...options, maxShrinks: 0 } as typeof options));
    expect(countFinds(results) / count).toBeGreaterThanOrEqual(0.8);
  });
});

test("a run takes every arm of a wide union, with its optional field and without", () => {
  for (const seed of [1, 2, 3]) {
    const seen = new Set<string>();
    check((event: Event) => void seen.add(`${event.type} ${"note" in event}`), { seed });
    expect(seen.size).toBe(200);
  }
});

test("ordinary mid-range values stay common", () => {
  const values: number[] = [];
  check((x: u32) => void values.push(x), { seed: 1, cases: 4096 });
  const share = values.filter((x) => x > 2 ** 24 && x % 16 !== 0 && x < 2 ** 32 - 2).length / values.length;
  expect(share).toBeGreaterThan(0.25);
});

describe("a domain no larger than `cases`", () => {
  const tried = (run: (keep: (...args: unknown[]) => void) => { exhausted: boolean; cases: number }) => {
    const seen: string[] = [];
    const { exhausted, cases } = run(
      (...args) => void seen.push(JSON.stringify(args, (_, x) => (x instanceof Set ? [...x] : x))),
    );
    return { exhausted, cases, calls: seen.length, distinct: new Set(seen).size };
  };

  test.each<[string, Parameters<typeof tried>[0], number]>([
    ["no parameters", (keep) => check(() => keep()), 1],
    ["a byte", (keep) => check((x: i8) => keep(x)), 256],
    [
      "a product",
      (keep) => check((a: boolean, b: "x" | "y" | null, c: { n?: Int<1, 4> }) => keep(a, b, c)),
      30,
    ],
    ["short lists", (keep) => check((xs: Size<boolean[], 0, 3>) => keep(xs)), 15],
    ["unique lists", (keep) => check((xs: Unique<Int<1, 3>[]>) => keep(xs)), 16],
    ["sorted lists", (keep) => check((xs: Sorted<Size<Int<1, 3>[], 2>>) => keep(xs)), 6],
    ["a pattern", (keep) => check((text: Matching<"[ab]{1,2}|c">) => keep(text)), 7],
    ["a filter", (keep) => check((x = draw(any<u8>().filter((n) => n % 16 === 0))) => keep(x)), 16],
    ["dependent draws", (keep) => check((n: Int<0, 4>, k = draw(integer(0, n))) => keep(n, k)), 15],
    [
      "draws in the body",
      (keep) => check((tc: TestCase) => keep(tc.draw(integer(1, 3)), tc.draw(integer(1, 3)))),
      9,
    ],
  ])("%s is tried in full, once each", (_, run, size) => {
    expect(tried(run)).toEqual({ exhausted: true, cases: size, calls: size, distinct: size });
  });

  test.each<[string, Parameters<typeof tried>[0]]>([
    ["one more than `cases`", (keep) => check((x: Int<0, 256>) => keep(x))],
    ["a large draw", (keep) => check((on: boolean, x = draw(any<u32>())) => keep(on, x))],
    [
      "a large draw in one branch",
      (keep) => check((on: boolean, tc: TestCase) => keep(on && tc.draw(any<u32>()))),
    ],
    ["a function", (keep) => check((f: () => boolean) => keep(f()))],
  ])("%s is not exhausted", (_, run) => {
    expect(tried(run)).toMatchObject({ exhausted: false, cases: 256, calls: 256 });
  });
});

test("lists of one constant differ by their length", () => {
  for (let seed = 1; seed <= 10; seed++)
    expect(check((ones: 1[]) => ones.length < 3, { seed }).counterexample).toEqual([[1, 1, 1]]);
});
