import { afterEach, describe, expect, test, vi } from "vitest";
import { Duration } from "../../../runtime/index.js";
import { Subjects } from "../subjects.js";

const alias = (text: string): string =>
  /\b(?:type|interface|enum) T\b/.test(text) ? text : `type T = ${text};`;

/** Each union names the one before it twice, as class hierarchies written as unions do. Flattened, it has 2^30 arms. */
const DIAMONDS = Array.from({ length: 30 }, (_, at) => `type U${at + 1} = U${at} | U${at};`).join(" ");

/** Small types, with every value that they have. */
const FINITE: [string, unknown[]][] = [
  ["enum T { A = Infinity, B = -Infinity, C = NaN }", [Infinity, -Infinity, NaN]],
  ["enum E { A } enum E { B = 5 } type T = E | `${E}`", [0, 5, "0", "5"]],
  ['enum E { A = "a", B = 1, C = B } type T = E | keyof typeof E', ["a", 1, "A", "B", "C"]],
  ["enum E {} type T = { e?: E }", [{}]],
  ['const o = { a: 1, b: [1, "x"] } as const; type T = typeof o', [{ a: 1, b: [1, "x"] }]],
  ["interface T { a: 1 } interface T { b?: 2 }", [{ a: 1 }, { a: 1, b: 2 }]],
  ['import type { Code } from "@app/codes"; type T = Code', [4, 5]],
  ['import type * as all from "./barrel"; type T = all.Renamed', [4, 5]],
  [`type T = U30; type U0 = 1 | 2; ${DIAMONDS}`, [1, 2]],
  ["[1?, 2?]", [[], [1], [1, 2]]],
  ["[1, ...never[]]", [[1]]],
  ['[1 | 2, ...string[]] & [2 | 3, "a"]', [[2, "a"]]],
  ["[1 | 2, 3?] & [2 | 3]", [[2]]],
  [
    "(1 | 2)[] & { 0: 2; length: 2 }",
    [
      [2, 1],
      [2, 2],
    ],
  ],
  ["Size<Set<{ a: 1 }> & Set<{ b: 1 }>, 1>", [new Set([{ a: 1, b: 1 }])]],
  [
    "({ a: 1 } | { b: 2 }) & ({ c: 3 } | { a: 2 })",
    [
      { a: 1, c: 3 },
      { b: 2, c: 3 },
      { b: 2, a: 2 },
    ],
  ],
  ["(string | { a: 1 }) & { b: 2 }", [{ a: 1, b: 2 }]],
  ['("x" | [1]) & (1[] | "y")', [[1]]],
  ["{ a: 1 } | { b: never } | never", [{ a: 1 }]],
  ["{ valueOf?: 1 }", [{ valueOf: 1 }]],
  ['{ 1: "a"; 2.5?: "b" }', [{ 1: "a" }, { 1: "a", 2.5: "b" }]],
  ['{ [Symbol.toStringTag]: "x" }', [{ [Symbol.toStringTag]: "x" }]],
  ["{ a?: 1 | undefined }", [{}, { a: 1 }, { a: undefined }]],
  ["Record<string, never>", [{}]],
  ['Size<Partial<Record<Matching<"k">, 1>>, 1>', [{ k: 1 }]],
  ['Size<Record<Matching<"k">, 1 | undefined>, 1>', [{ k: 1 }, { k: undefined }]],
  ["Map<never, 1>", [new Map()]],
  ["void", [undefined]],
  ["interface L<X, Y> { v: X; n: L<Y, X>['v'] } type T = L<1, 2>", [{ v: 1, n: 2 }]],
  ["Even<Positive<Int<-9, 6>>>", [2, 4, 6]],
  ["Odd<MultipleOf<Int<-4, 15>, 3>>", [-3, 3, 9, 15]],
  ["MultipleOf<MultipleOf<Min<Max<number, 1>, 0>, 0.1>, 0.25>", [0, 0.5, 1]],
  ["NonZero<Min<Max<i64, 1n>, -1n>>", [-1n, 1n]],
  ["Negative<Min<Odd<number>, -4>>", [-1, -3]],
  ["Even<1 | 2 | 3 | 4>", [2, 4]],
  [
    "Sorted<Unique<Size<Int<1, 3>[], 2>>>",
    [
      [1, 2],
      [1, 3],
      [2, 3],
    ],
  ],
  ['NonEmpty<"" | "a">', ["a"]],
  ["NonEmpty<[1?, 2?]>", [[1], [1, 2]]],
  ['char & Matching<"[a-c]+">', ["a", "b", "c"]],
  ["`${Even<Int<7, 12>>}px`", ["8px", "10px", "12px"]],
  ["Readonly<Size<1[], 2>>", [[1, 1]]],
  [
    "type Deep<X> = X extends object ? { [K in keyof X]?: Deep<X[K]> } : X; type T = Deep<{ n: Int<1, 2> }>",
    [{}, { n: 1 }, { n: 2 }],
  ],
];

/** What each type shrinks toward. */
const SIMPLEST: [string, unknown][] = [
  ["[number, bigint, string, char, boolean]", [0, 0n, "", "a", false]],
  ["[Positive<i8>, Negative<i64>, f32]", [1, -1n, 0]],
  ['"z" | "a" | null', null],
  ['"z" | "a"', "z"],
  ["enum T { B = 7, A = 1 }", 7],
  ["[unknown, any, object, {}]", [undefined, undefined, [], false]],
  ["Json", null],
  ["Date", new Date(0)],
  ["Readonly<Date>", new Date(0)],
  ["Readonly<Map<string, u8>>", new Map()],
  ["NonEmpty<ReadonlySet<u8>>", new Set([0])],
  ["Size<Readonly<Uint8Array>, 2>", new Uint8Array(2)],
  ["Size<BigInt64Array, 1>", new BigInt64Array(1)],
  ["Size<Buffer, 2>", Buffer.alloc(2)],
  [
    "[ArrayBuffer, DataView, SharedArrayBuffer]",
    [new ArrayBuffer(0), new DataView(new ArrayBuffer(0)), new SharedArrayBuffer(0)],
  ],
  ["NonEmpty<Iterable<u8>>", [0]],
  ["RangeError", new RangeError("")],
  ['Error & { code: "E1" }', Object.assign(new Error(""), { code: "E1" })],
  ["interface T extends Map<string, T> { x: 1 }", Object.assign(new Map(), { x: 1 })],
  ["Duration", new Duration(0n, 0)],
  ["interface A<X> { v: X; b?: B<X> } interface B<X> { a: A<X>[] } type T = B<u8>", { a: [] }],
];

/** Types with too many values to list, which the checker judges. */
const JUDGED = [
  ...[
    "`${number}.${number}.${number}`",
    "`${number}${string}`",
    "`${string}${string}x`",
    "`${number}-${bigint}`",
  ],
  ...["Lowercase<`${number}X${string}`>", "Capitalize<Lowercase<string>>", "Uncapitalize<Uppercase<string>>"],
  ...["`a${string}` & `${string}b`", "Lowercase<string> & `${string}.ts`", "Size<`a${string}`, 3, 4>"],
  '{ [k: `a${string}`]: "x" | "y" } & { [k: string]: "x" }',
  "{ [k: `a${string}`]: 1 | 2; [k: `${string}b`]: 2 | 3 }",
  "{ [k: number]: 1; [k: string]: 1 | 2 }",
  "{ env: { [key: string]: string | undefined } } & Record<string, Json>",
  "{ [k: `a${string}`]: never; [k: string]: 1 }",
  "{ a?: string | number } & Record<string, number>",
  "{ bugs?: string | { url?: string }; files?: string[] } & Record<string, Json | undefined>",
  ...[
    "Record<PropertyKey, 1>",
    "[a?: u8, b?: string, ...rest: boolean[]]",
    "{ a: 1 }[] & { b: 2 }[]",
    "Json & object",
  ],
  ...[
    "{ at: Date; like: RegExp; from: URL; why: Error }",
    "PromiseSettledResult<u8>",
    "Intl.DateTimeFormatOptions",
  ],
  "interface T extends Array<T> {}",
];

const CALLABLE = {
  pure: "(x: unknown, y?: number) => u32",
  overloaded: "{ (x: 1): { a: 1 }; (x: 2): { b: 2 } }",
  method: "interface T { next(): this; name: 'n'; later(): Promise<5> }",
  stream: "Size<AsyncIterable<7>, 2>",
  temporal: "Temporal.PlainDate",
};

const subjects = new Subjects(
  [...[...FINITE, ...SIMPLEST].map(([text]) => text), ...JUDGED, ...Object.values(CALLABLE)].map(alias),
  { lib: ["lib.esnext.d.ts"], types: ["node"], paths: { "@app/*": ["./app/*"] } },
  {
    "app/codes.ts": "export type Code = 4 | 5;",
    "barrel.ts": 'export type { Code as Renamed } from "./app/codes";',
  },
);

test.each(FINITE)("%s gives each of its values and no other", (text, values) => {
  const samples = subjects.samples(alias(text), 100);
  expect(samples).toEqual(expect.arrayContaining(values));
  expect(values).toEqual(expect.arrayContaining(samples));
});

test.each(SIMPLEST)("%s shrinks to its simplest value", (text, simplest) => {
  expect(subjects.minimum(alias(text))).toStrictEqual(simplest);
});

describe("the checker accepts the values of", () => {
  const judged = new Set(JUDGED.map(alias));
  const verdictOn = subjects.judge((source) =>
    judged.has(source) ? [...subjects.samples(source, 30), ...subjects.shrunk(source)] : [],
  );
  test.each(JUDGED)("%s", (text) => expect(verdictOn(alias(text))).toEqual([]));
});

describe("a generated function", () => {
  type Callable = (...args: unknown[]) => number;

  test("gives equal results for equal arguments, and others for others", () => {
    const functions = subjects.samples<Callable>(alias(CALLABLE.pure), 50);
    expect(functions.filter((f) => f({ a: [1] }, 2) !== f({ a: [1] }, 2))).toEqual([]);
    expect(functions.filter((f) => f("a") !== f("b")).length).toBeGreaterThan(25);
  });

  test("shrinks its results", () => {
    const f = subjects.minimum<Callable>(alias(CALLABLE.pure), (f) => f("a") < f("b")) as Callable;
    expect([f("a"), f("b")]).toEqual([0, 1]);
  });

  test("has a result that suits every overload", () => {
    expect(subjects.samples<Callable>(alias(CALLABLE.overloaded), 1)[0](1)).toEqual({ a: 1, b: 2 });
  });

  test("may return its owner's type, or a promise", async () => {
    type Chain = { next(): Chain; name: string; later(): Promise<number> };
    const [chain] = subjects.samples<Chain>(alias(CALLABLE.method), 1);
    expect([chain.next().next().name, await chain.later()]).toEqual(["n", 5]);
  });
});

test("an async iterable yields its items", async () => {
  const items = [];
  for await (const item of subjects.samples<AsyncIterable<number>>(alias(CALLABLE.stream), 1)[0])
    items.push(item);
  expect(items).toEqual([7, 7]);
});

afterEach(() => void vi.unstubAllGlobals());

test("Temporal's types come from the host's global", () => {
  vi.stubGlobal("Temporal", { PlainDate: { from: (text: string) => ({ text }) } });
  expect(subjects.minimum(alias(CALLABLE.temporal))).toEqual({ text: "1970-01-01" });
});
