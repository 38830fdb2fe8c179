import { expect, test } from "vitest";
import { forAll, type i32, type u8 } from "arbitype";

function inputsOf(run: () => void): string[] {
  try {
    run();
  } catch (failure) {
    return (failure as Error).message.split("\n\n")[1].split("\n");
  }
  return [];
}

test.each<[string, () => void, string[]]>([
  ["a parameter", () => forAll((x: u8, _name: string) => x < 7), ["  x = 7", '  _name = ""  // any value']],
  ["nothing, where both matter", () => forAll((a: i32, b: i32) => a !== b), ["  a = 0", "  b = 0"]],
  [
    "fields, present or not",
    () => forAll((order: { id: u8; kind: "sale"; total: u8; note?: string }) => order.total < 3),
    ['  order = { id: 0, kind: "sale", total: 3 }  // any value for order.id, order.note'],
  ],
  [
    "nothing, where being equal would pass",
    () => forAll((a: i32, b: i32) => a < 500 || a === b),
    ["  a = 500", "  b = 0"],
  ],
  ["items", () => forAll((xs: u8[]) => !(xs[1] > 4)), ["  xs = [0, 5]  // any value for xs[0]"]],
  ["nothing, where one limit passes", () => forAll((x: i32) => x === 2 ** 31 - 1), ["  x = 0"]],
])("the report marks %s", (_, run, lines) => {
  expect(inputsOf(run)).toEqual(lines);
});
