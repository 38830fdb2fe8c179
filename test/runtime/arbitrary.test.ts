import { expect, test } from "vitest";
import {
  any,
  anyWith,
  type Between,
  arbitrary,
  arbitraryWith,
  array,
  check,
  integer,
  just,
  oneOf,
  register,
  type char,
  type i32,
  type Size,
  type Strategy,
  type u8,
  type u64,
  type WithParams,
} from "arbitype";

type Prime = WithParams<number & { readonly brand: "prime" }, { below: number }>;
register<Prime>(({ below = 12 }) =>
  oneOf(...[2, 3, 5, 7, 11, 13].filter((n) => n < below).map((n) => just(n as Prime))),
);

class Stack<T> {
  constructor(readonly items: T[]) {}
}
register(<T>(item: Strategy<T>): Strategy<Stack<T>> =>
  array(item, { size: 2 }).map((items) => new Stack(items)),
);

const valuesOf = <T>(strategy: Strategy<T>): T[] => strategy.sample(2000, { seed: 1 });
const setOf = <T>(strategy: Strategy<T>) => new Set(valuesOf(strategy));
const shareOf = <T>(strategy: Strategy<T>, holds: (value: T) => unknown) =>
  valuesOf(strategy).filter(holds).length / 2000;

test.each<[string, Strategy<unknown>, unknown[]]>([
  ["a range", anyWith<i32>({ min: -1, max: 1 }), [-1, 0, 1]],
  ["a range within the type's own", anyWith<u8>({ min: 254, max: 999 }), [254, 255]],
  ["a range of bigints", anyWith<u64>({ max: 1n }), [0n, 1n]],
  ["a range of dates", anyWith<Date>({ min: new Date(5), max: new Date(6) }).map(Number), [5, 6]],
  [
    "bounds that are wider than the date's own",
    anyWith<Between<Date, "1970-01-01T00:00:00.005Z", "1970-01-01T00:00:00.006Z">>({
      min: new Date(0),
      max: new Date(9),
    }).map(Number),
    [5, 6],
  ],
  ["a pattern", anyWith<string>({ pattern: /x|yz/ }), ["x", "yz"]],
  ["a string's size", anyWith<string>({ size: { min: 1, max: 2 } }).map(({ length }) => length), [1, 2]],
  ["ranges of characters", anyWith<char>({ ranges: [["a", "c"], "😀"] }), ["a", "b", "c", "😀"]],
  ["an array's size and item", anyWith<u8[]>({ size: 2, item: { min: 9, max: 9 } }).map(String), ["9,9"]],
  [
    "a size within the type's own",
    anyWith<Size<u8[], 2, 5>>({ size: { max: 3 } }).map(({ length }) => length),
    [2, 3],
  ],
  ["a typed array", anyWith<Uint8Array>({ size: 1, item: { max: 1 } }).map(String), ["0", "1"]],
  ["a set", anyWith<Set<u8>>({ size: 3 }).map(({ size }) => size), [3]],
  [
    "a map",
    anyWith<Map<string, u8>>({ size: 1, key: { pattern: "k" }, item: just(4) }).map((map) =>
      String([...map]),
    ),
    ["k,4"],
  ],
  [
    "a record",
    anyWith<Record<string, u8>>({ size: 1, key: just("k"), item: { max: 0 } }).map((record) =>
      JSON.stringify(record),
    ),
    ['{"k":0}'],
  ],
  [
    "fields",
    anyWith<{ a: u8; b: { c: string } }>({ a: integer(1, 2), b: { c: { size: 0 } } }).map(
      ({ a, b }) => a + b.c,
    ),
    ["1", "2"],
  ],
  ["a tuple", anyWith<[u8, boolean]>([{ max: 0 }, { probability: 1 }]).map(String), ["0,true"]],
  ["an optional value", anyWith<u8 | undefined>({ probability: 1, max: 1 }), [0, 1]],
  ["a registered type's default", any<Prime>(), [2, 3, 5, 7, 11]],
  ["a registered type's own parameter", anyWith<Prime>({ below: 4 }), [2, 3]],
  ["a registered type inside another", anyWith<{ p: Prime }>({ p: { below: 3 } }).map(({ p }) => p), [2]],
  [
    "a registered generic type",
    any<Stack<"a" | "b">>().map(({ items }) => items.join("")),
    ["aa", "ab", "ba", "bb"],
  ],
])("%s gives exactly its values", (_, strategy, all) => {
  expect(setOf(strategy)).toEqual(new Set(all));
});

test.each([
  ["true", shareOf(any<boolean>(), Boolean), 0.5],
  ["true, with a probability", shareOf(anyWith<boolean>({ probability: 0.9 }), Boolean), 0.9],
  ["a present value", shareOf(any<string | null>(), (value) => value !== null), 0.5],
  [
    "a present value, with a probability",
    shareOf(anyWith<string | null>({ probability: 0.2 }), (value) => value !== null),
    0.2,
  ],
  [
    "a present field",
    shareOf(anyWith<{ a?: u8 }>({ a: { probability: 0.8 } }), (value) => "a" in value),
    0.8,
  ],
  // What the default edge bias of 0.25 leaves, times a half or a quarter.
  [
    "a preferred character",
    shareOf(anyWith<char>({ preferred: ["\u4e01"] }), (text) => text === "\u4e01"),
    0.375,
  ],
  ["a special character", shareOf(anyWith<char>({ special: "\u4e01" }), (text) => text === "\u4e01"), 0.1875],
])("the share of %s is as stated", (_, share, expected) => {
  expect(share).toBeCloseTo(expected, 1);
});

test("arbitrary takes its type from context", () => {
  const sides: Strategy<"left" | "right"> = arbitrary();
  const small: Strategy<u8> = arbitraryWith({ max: 1 });
  expect([setOf(sides), setOf(small)]).toEqual([new Set(["left", "right"]), new Set([0, 1])]);
});

test("a registered type shrinks as a parameter", () => {
  expect(check((stack: Stack<Prime>) => stack.items[1] < 4).counterexample).toEqual([new Stack([2, 5])]);
});

// Each line that expects an error is checked when the tests are type-checked, and again here as it runs.
test.each<[() => unknown, string]>([
  // @ts-expect-error A number has no size.
  [() => anyWith<u8>({ size: 1 }), "`size` is no parameter of a number. Choose from min, max."],
  // @ts-expect-error A string has no range.
  [() => anyWith<string>({ min: 1 }), "`min` is no parameter of a string. Choose from pattern, size."],
  // @ts-expect-error The key is misspelt, two levels down.
  [() => anyWith<{ a: u8[] }>({ a: { item: { mx: 1 } } }), "`mx` is no parameter of a number."],
  // @ts-expect-error There is no such field.
  [() => anyWith<{ a: u8 }>({ b: {} }), "`b` is no field or parameter of this object. Choose from a."],
  // @ts-expect-error A bigint's bounds are bigints.
  [() => anyWith<u64>({ max: 1 }), "`max` must be a bigint, not 1."],
  // @ts-expect-error Ranges are a list.
  [() => anyWith<char>({ ranges: "a-z" }), "Ranges of characters must be a list"],
  [() => anyWith<char>({ ranges: [["z", "a"]] }), "A range of characters must be in ascending order"],
  [
    () => anyWith<u8>({ min: 300 }),
    "The parameters of `anyWith` leave no value: no integer fits its bounds.",
  ],
  [() => anyWith<boolean>({ probability: 2 }), "A `probability` must be from 0 to 1, not 2."],
  [() => anyWith<string>({ size: 2e6 }), "A `size` must be at most 1000000, not 2000000."],
])("bad parameters are refused: %#", (make, message) => {
  expect(make).toThrow(message);
});
