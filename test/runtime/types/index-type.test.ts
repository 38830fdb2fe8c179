import { expect, test } from "vitest";
import { any, anyWith, check, draw, forAll, Index, type Matching, type Size } from "arbitype";
import { failureOf } from "../failing.js";

const HALF = new Index(2n ** 63n);
const LAST = new Index(2n ** 64n - 1n);

test.each([
  [0n, 1000, 0],
  [2n ** 63n - 1n, 10, 4],
  [2n ** 63n, 10, 5],
  [2n ** 63n, 1001, 500],
  [2n ** 64n - 1n, 1, 0],
  [2n ** 64n - 1n, Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER - 1],
])("%s scales to a size of %i as %i", (raw, size, position) => {
  expect(new Index(raw).index(size)).toBe(position);
});

test("get takes any iterable, and set replaces an item", () => {
  const items = [1, 2, 3];
  HALF.set(items, 9);
  expect([
    items,
    HALF.get(new Set("abc")),
    LAST.get("a😀"),
    LAST.get(new Map([[1, 2]])),
    HALF.get(items.values()),
  ]).toEqual([[1, 9, 3], "b", "😀", [1, 2], 9]);
});

test.each([
  () => HALF.index(0),
  () => HALF.index(-1),
  () => HALF.index(1.5),
  () => HALF.get([]),
  () => HALF.get(new Set()),
  () => HALF.set([], 1),
  () => new Index(2n ** 64n),
  () => new Index(-1n),
])("%s throws RangeError", (use) => {
  expect(use).toThrow(RangeError);
});

test("every position is about as likely", () => {
  const positions = any<Index>()
    .sample(5000, { seed: 1, edgeBias: 0 })
    .map((index) => index.index(5));
  for (let position = 0; position < 5; position++)
    expect(positions.filter((picked) => picked === position).length / 5000).toBeCloseTo(0.2, 1);
});

test("it shrinks to the first failing position by binary search, and the report shows that position", () => {
  for (let seed = 0; seed < 5; seed++) {
    let calls = 0;
    const result = check((index: Index) => (calls++, index.index(1_000_000) < 654_321), { seed });
    expect(result.counterexample?.[0].index(1_000_000)).toBe(654_321);
    expect(calls).toBeLessThan(400);
  }
  expect(failureOf(() => forAll((index: Index) => index.get([..."abcde"]) < "d")).message).toMatch(
    /index = new Index\(\d+n\) \/\* position 3 of 5 \*\//,
  );
});

test("5 to 9 indices pick from 10 to 19 names", () => {
  const result = check(
    (
      names: Size<Matching<"[a-z]+">[], 10, 19>,
      indices = draw(anyWith<Index[]>({ size: { min: 5, max: 9 } })),
    ) => indices.every((index) => index.get(names).length < 2),
  );
  expect(result.counterexample).toEqual([["aa", ...Array(9).fill("a")], Array(5).fill(new Index(0n))]);
});
