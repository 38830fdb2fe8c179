import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { forAll } from "arbitype";
import { fingerprint, ingredientsOf, isSameStructure } from "../../../runtime/values/fingerprint.js";
import { ascending } from "../../../runtime/values/order.js";

class Point {
  constructor(readonly x: number) {}
}
class Secret {}
const cyclic = () => ((list: unknown[]) => (list.push(list), list))([1]);

// `Sorted` orders instances by these texts, so stored failures depend on them.
test.each([
  [[1, "a", 2n, null, undefined, -0], '[1,"a",2n,null,undefined,0]'],
  [{ b: 1, a: { c: true } }, '{"a":{"c":true},"b":1}'],
  [new Set([2, 1]), "new Set(1,2)"],
  [
    new Map([
      ["b", 1],
      ["a", 2],
    ]),
    'new Map(["a",2],["b",1])',
  ],
  [new Date(0), 'new Date("1970-01-01T00:00:00.000Z")'],
  [new Point(3), 'Point{"x":3}'],
  [[cyclic()], "[[1,^1]]"],
])("a value has its text: %#", (value, text) => {
  expect(fingerprint(value)).toBe(text);
});

test("a function or an opaque instance equals itself alone, unless it was just made from known arguments", () => {
  const [a, b] = [new Secret(), new Secret()];
  expect([
    isSameStructure([a], [a]),
    isSameStructure(a, b),
    isSameStructure(
      () => 1,
      () => 1,
    ),
  ]).toEqual([true, false, false]);
  for (const one of [a, b]) ingredientsOf.set(one, [7]);
  expect([fingerprint(a, true), fingerprint(b, true), isSameStructure(a, b)]).toEqual([
    "Secret[7]",
    "Secret[7]",
    false,
  ]);
});

type Small =
  1 | "1" | null | [Small] | [Small, Small] | { a?: 1 | 2; b?: 1 } | Set<1 | 2> | Map<1 | 2, 1 | 2>;

test("it agrees with Node's own deep equality", () => {
  forAll((a: Small, b: Small) => isSameStructure(a, b) === isDeepStrictEqual(a, b), { cases: 2000 });
  forAll((a: Small) => isSameStructure(a, structuredClone(a)));
});

test.each([
  [1, 2n],
  [1, NaN],
  [[1, 9], [2]],
  [[1], [1, 0]],
  [
    { a: 1, b: 9 },
    { a: 2, b: 0 },
  ],
  [new Date(9), new Date(10)],
  [9, "0"],
  [new Point(10), new Point(1)],
])("%o is sorted before %o", (a, b) => {
  expect([ascending(a, b), ascending(b, a), ascending(a, a)].map(Math.sign)).toEqual([-1, 1, 0]);
});
