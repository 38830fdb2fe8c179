/** An example is mutated, or else the run says that it was not. */
import { expect, test } from "vitest";
import { any, check, draw, type Int, type TestCase } from "arbitype";
import { ScratchStore } from "../../scratch.js";

const CODE = ["zebra", "quux"].join("-");
type Point = [x: number, y: number] & { _brand: "point" };
interface Row {
  code: string;
  title: string;
  note?: string;
  at?: Point;
  price?: Money;
  tags?: { name: string; colour?: string }[];
}
// @derive Arbitrary
class Money {
  constructor(readonly cents: number) {}
}
const row = (more: Partial<Row>): Row => ({ code: CODE, title: "hello there", ...more });

/** How many cases were near the example, and the warnings. */
function tried(run: (see: (row: Row) => void) => { ok: boolean }): [boolean, string[]] {
  const { warnings } = new ScratchStore();
  let near = 0;
  expect(run(({ code }) => void (near += Number(code.includes(CODE)))).ok).toBe(true);
  return [near >= 10, warnings.map((line) => line.replace(/^.* passed, but |\. (?:Write|Give) .*$/g, ""))];
}

test.each<[string, Row, string[]]>([
  ["an explicit undefined", row({ note: undefined }), []],
  ["one in a list", row({ tags: [{ name: "a", colour: undefined }] }), []],
  ["a branded tuple", row({ at: [1, 2] as Point }), []],
  [
    "an instance, whose arguments are lost",
    row({ price: new Money(5) }),
    [
      expect.stringMatching(
        /^the mutants of example 1 lack a part of it: `row.price` is .*made by `new Money`$/,
      ),
    ],
  ],
])("an example with %s is mutated", (_, example, warnings) => {
  expect(tried((see) => check((row: Row) => see(row), { examples: [[example]] }))).toEqual([true, warnings]);
  expect(tried((see) => check((row = draw(any<Row>())) => see(row), { examples: [[example]] }))).toEqual([
    true,
    warnings.map(() => expect.stringContaining("the mutants of an example lack a part of it: `row.price`")),
  ]);
});

test("an example of which nothing fits is named", () => {
  const run = () => check((_n: Int<0, 9999>) => true, { examples: [[-1]] });
  expect(tried(run)[1]).toEqual([
    expect.stringMatching(/^example 1 ran once and was not mutated: `_n` is -1/),
  ]);
});

test("so are those that a `cover` keeps from being mutated", () => {
  const run = (see) =>
    check((row: Row, tc: TestCase) => (tc.cover(0.1, true, "all"), see(row)), { examples: [[row({})]] });
  expect(tried(run)).toEqual([
    false,
    ["its examples were not mutated, since `cover` measures generated cases alone"],
  ]);
});
