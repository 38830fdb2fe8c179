import { expect, test } from "vitest";
import { CALLBACK } from "../../../cli/compare/assignment.js";
import { examplesIn } from "../../../cli/compare/examples.js";

test.each([
  ['pad("a", -2, 3n, true, null, undefined)', [["a", -2, 3n, true, null, undefined]]],
  [" * pad(`a`,\n *   [1, { b: (2 as number) }])", [["a", [1, { b: 2 }]]]],
  ["expect(pad<T>(new Set([1]), (x) => x)).toBe(1)", [[new Set([1]), CALLBACK]]],
  ["const size = 3; const both: Pair = [size]; pad({ size }, both)", [[{ size: 3 }, [3]]]],
  ["pad(1, read(), 2); pad([unknown]); pad(new Map(1))", [[1]]],
  ["pad(-1_000, -0x10, -2n, +3, ~5)", [[-1000, -16, -2n, 3]]],
  ["function pad(text) {} unpad(1); pad()", []],
])("the calls in %j", (text, examples) => {
  expect(examplesIn([text], "pad").examples).toEqual(examples);
});

test("the strings of a test that loops over a table are words", () => {
  expect(examplesIn(['for (const text of ["a", "b"]) pad(text)', 'pad("c")'], "pad").words).toEqual([
    "a",
    "b",
  ]);
});
