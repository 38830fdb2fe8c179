import { expect, test } from "vitest";
import { check, draw, integer, oneOf, just, type i32, type Int, type Json, type Matching } from "arbitype";
import { mix } from "../../../runtime/propose/random.js";
import { Seen } from "../../../runtime/search/seen.js";

function valuesOf<T>(run: (keep: (value: T) => void) => unknown): T[] {
  const values: T[] = [];
  run((value) => void values.push(value));
  return values;
}

test.each<[string, (keep: (value: unknown) => void) => { distinct: number }, number]>([
  ["Int<1, 300>", (keep) => check((x: Int<1, 300>) => keep(x)), 180],
  ["a drawn integer", (keep) => check((x = draw(integer(1, 300))) => keep(x)), 180],
  ["number", (keep) => check((x: number) => keep([x])), 195],
])("the cases of %s are mostly new, and `distinct` counts them", (_, run, least) => {
  const seen: string[] = [];
  const { distinct } = run(
    (value) => void seen.push(Object.is([value].flat()[0], -0) ? "-0" : String(value)),
  );
  expect([seen.length, distinct]).toEqual([256, new Set(seen).size]);
  expect(distinct).toBeGreaterThanOrEqual(least);
});

test("skipping duplicates leaves weights as they are", () => {
  const values = valuesOf((keep) =>
    check((x = draw(oneOf([9, just(0)], [1, integer(5, 1e9)]))) => keep(x), { cases: 2000 }),
  );
  expect(values.filter((value) => value === 0).length / 2000).toBeCloseTo(0.9, 1);
});

test("a run takes both signs of each power of two", () => {
  const values = new Set(valuesOf((keep) => check((x: i32) => keep(x), { cases: 400 })));
  const powers = Array.from({ length: 31 }, (_, exponent) => [2 ** exponent, -(2 ** exponent)]).flat();
  expect(powers.filter((power) => !values.has(power))).toEqual([]);
});

test("notable values reach deep into a union, and into a pattern", () => {
  const deep = check((json: { at: Json[] }) => !JSON.stringify(json).includes(String(-1 - 2 ** 15)));
  expect(JSON.stringify(deep.counterexample)).toContain("-32769");
  expect(check((word: Matching<"[a-zA-Z]+">) => !(word in {})).counterexample?.[0]).toSatisfy(
    (word) => word in {},
  );
});

test("the count is exact while the table has room, and close after that", () => {
  const seen = new Seen();
  const addUpTo = (count: number) => {
    for (let at = 1; at <= count; at++) seen.add(mix(at));
    return seen.count;
  };
  expect([addUpTo(100_000), addUpTo(100_000)]).toEqual([100_000, 100_000]);
  expect(addUpTo(2_000_000) / 2_000_000).toBeCloseTo(1, 1);
});
