import { expect, test } from "vitest";
import {
  any,
  forAll,
  type Even,
  type f32,
  type f64,
  type i32,
  type Int,
  type Positive,
  type Size,
  type Strategy,
  type u64,
} from "arbitype";
import { edgeBiasAt } from "../../../runtime/propose/edge-bias.js";

const I32_EDGES = [-(2 ** 31), 1 - 2 ** 31, -1, 0, 1, 2 ** 31 - 2, 2 ** 31 - 1];

/** Whether each case of a run was an edge value. */
function edgesInRun(edgeBias: number | undefined, cases: number): boolean[] {
  const edges: boolean[] = [];
  forAll((x: i32) => void edges.push(I32_EDGES.includes(x)), { edgeBias, cases });
  return edges;
}
const shareOf = (edges: boolean[]) => edges.filter(Boolean).length / edges.length;

test.each([
  [0.25, 0, 1],
  [0.25, 0.125, 0.625],
  [0.25, 0.25, 0.25],
  [0.25, 0.625, 0.125],
  [0.25, 1, 0],
  [0.5, 0.25, 0.75],
  [0.75, 0.375, 0.875],
  [0.75, 0.875, 0.375],
  [0, 0, 0],
  [-1, 0, 0],
  [1, 1, 1],
  [2, 0.5, 1],
])("with a mean of %d, the chance at %d is %d", (mean, progress, chance) => {
  expect(edgeBiasAt(progress, mean) + 0).toBe(chance);
});

test.each([
  [undefined, 0.25],
  [0.05, 0.05],
  [0.6, 0.6],
])("an edgeBias of %s gives that share of edges", (edgeBias, share) => {
  expect(Math.abs(shareOf(edgesInRun(edgeBias, 20_000)) - share)).toBeLessThan(0.015);
});

test("the share follows the schedule through the run", () => {
  const edges = edgesInRun(0.25, 40_000);
  [0.8125, 0.4375, 0.2292, 0.1875, 0.1458, 0.1042, 0.0625, 0.0208].forEach((share, eighth) =>
    expect(Math.abs(shareOf(edges.slice(eighth * 5000, (eighth + 1) * 5000)) - share)).toBeLessThan(0.025),
  );
});

test.each([
  [0, 0],
  [-0.5, 0],
  [1, 1],
  [7, 1],
])("an edgeBias of %d gives a share of exactly %d", (edgeBias, share) => {
  expect(shareOf(edgesInRun(edgeBias, 5000))).toBe(share);
});

const edgesOf = (strategy: Strategy<unknown>) => new Set(strategy.sample(2000, { seed: 1, edgeBias: 1 }));

test.each<[string, Strategy<unknown>, unknown[]]>([
  ["i32", any<i32>(), I32_EDGES],
  ["u64", any<u64>(), [0n, 1n, 2n ** 64n - 2n, 2n ** 64n - 1n]],
  ["Int<10, 500>", any<Int<10, 500>>(), [10, 11, 499, 500]],
  ["Even<Positive<i32>>", any<Even<Positive<i32>>>(), [2, 4, 2 ** 31 - 4, 2 ** 31 - 2]],
  ["a list's size", any<Size<boolean[], 2, 40>>().map(({ length }) => length), [2, 3, 39, 40]],
  ["a string's size", any<Size<string, 2, 40>>().map(({ length }) => length), [2, 3, 39, 40]],
])("the edges of %s are exact", (_, strategy, edges) => {
  expect(edgesOf(strategy)).toEqual(new Set(edges));
});

test.each<[string, Strategy<unknown>, number[]]>([
  ["f64", any<f64>(), [Number.MIN_VALUE, Number.EPSILON, Number.MAX_VALUE, -Number.MAX_VALUE]],
  ["f32", any<f32>(), [2 ** -149, 2 ** -23, (2 - 2 ** -23) * 2 ** 127]],
])("the edges of %s hold every special value", (_, strategy, own) => {
  expect([...edgesOf(strategy.map((n) => [n]))].flat()).toEqual(
    expect.arrayContaining([0, -0, 1, -1, NaN, Infinity, -Infinity, ...own]),
  );
});

test("edges reach every leaf of a nested type", () => {
  const leaves = new Set<number>();
  forAll(
    (value: { a: [i32, { b?: Map<"key", i32[]> }] }) => {
      for (const leaf of [value.a[0], ...(value.a[1].b?.values() ?? [])].flat()) leaves.add(leaf);
    },
    { edgeBias: 1 },
  );
  expect(leaves).toEqual(new Set(I32_EDGES));
});
