import { expect, test } from "vitest";
import { any, forAll, type i32, type Int, type u8 } from "arbitype";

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

type Row = Record<"a" | "b" | "c" | "d", Int<0, 9>>;
type Field = keyof Row;
type Term = [Field, "times" | "min" | "plus", Field];
const OPERATIONS = { times: (x, y) => x * y, min: Math.min, plus: (x, y) => x + y };

test("the parts that a report calls any value can all change together, and the property still fails", () => {
  let marked = 0;
  for (const terms of any<[Term, Term]>().sample(60, { seed: 1 })) {
    const holds = (row: Row) => terms.some(([x, how, y]) => OPERATIONS[how](row[x], row[y]) > 0);
    const [line] = inputsOf(() => forAll((row: Row) => holds(row), { seed: 1 }));
    const [shown, note = ""] = line.split("// any value");
    const free = [..."abcd"].filter(
      (key) => !shown.includes(`${key}: `) || note.includes(`row.${key}`) || line.endsWith("// any value"),
    );
    marked += free.length;
    for (const other of any<Row>().sample(30, { seed: 2 })) {
      const row = Object.fromEntries([..."abcd"].map((key) => [key, free.includes(key) ? other[key] : 0]));
      expect(holds(row), `${terms} ${line}`).toBe(false);
    }
  }
  expect(marked).toBeGreaterThan(20);
});
