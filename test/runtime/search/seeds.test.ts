import { describe, expect, test } from "vitest";
import { anyWith, assume, check, draw, type Int, type TestCase, type u32 } from "arbitype";
import { scratchFolder } from "../scratch.js";
import { countFinds, overSeeds, type Attempt } from "../seeds.js";

const quiet = { maxShrinks: 0 };

describe("a text's examples lead to its near misses", () => {
  const examples: [string][] = [["move(12, 40) speed=fast"], ["turn(90) speed=slow; wait(3)"]];

  // The patterns are strings, since the search would write matches of a regex literal.
  test.each([
    ["another number", String.raw`^move\(0, \d+\) speed=`],
    ["another numeral", String.raw`^\w+\(.*\de-?\d.*\) speed=`],
    ["a word of the other example", String.raw`^(move\(12, 40\) speed=slow$|turn\(90\) speed=fast;)`],
    ["an inherited name", String.raw`^\w+\(.*\) (__proto__|constructor|toString)=`],
    ["a dropped token", String.raw`^move\(12 40\) speed=fast$`],
    ["a dropped word", String.raw`^move\(12, 40\) =?fast$`],
    ["punctuation inside a word", String.raw`^move\(12, 40\) speed=f\w*[^\w\s]\w*t$`],
    ["the end of the other example", String.raw`^move\(12, 40\) speed=slow; wait\(3\)$`],
  ])("%s", (_, pattern) => {
    const wanted = new RegExp(pattern);
    const attempt: Attempt = (o) => check((text: string) => !wanted.test(text), { ...o, ...quiet, examples });
    expect(countFinds(overSeeds(5, attempt, { cases: 10_000 }))).toBeGreaterThanOrEqual(4);
  });

  test("a literal of the code", () => {
    const shape = new RegExp(String.raw`^move\(12, 40\) speed=(\w+)$`);
    const attempt: Attempt = (o) =>
      check((text: string) => shape.exec(text)?.[1] !== "warp", { ...o, ...quiet, examples });
    expect(countFinds(overSeeds(5, attempt, { cases: 10_000 }))).toBe(5);
  });
});

interface Transfer {
  from: string;
  to: string;
  token: u32;
  legs: { amount: Int<0, 1_000_000>; memo: string }[];
}
const token = Math.imul(48_271, 16_807) >>> 0;
const transfer: Transfer = { from: "ann", to: "bob", token, legs: [{ amount: 5, memo: "rent" }] };

test("an example of any type is mutated", () => {
  const attempt =
    (examples: [Transfer][]): Attempt =>
    (o) =>
      check((t: Transfer) => t.token !== token || t.legs.length < 2, { ...o, ...quiet, examples });
  expect(
    [[[transfer]], []].map((examples) => countFinds(overSeeds(10, attempt(examples as [Transfer][])))),
  ).toEqual([10, 0]);
});

test("so is the example of a drawn parameter", () => {
  const transfers = anyWith<Transfer>({ legs: { size: { max: 9 } } });
  const attempt: Attempt = (o) =>
    check((t = draw(transfers)) => t.token !== token || t.legs.length < 2, {
      ...o,
      ...quiet,
      examples: [[transfer]],
    });
  expect(countFinds(overSeeds(10, attempt))).toBe(10);
});

test("an example gets a run past a precondition that no fresh case meets", () => {
  const result = check((t: Transfer) => assume(t.token === token), { examples: [[transfer]] });
  expect(result).toMatchObject({ ok: true, cases: 256 });
  expect(result.distinct).toBeGreaterThan(200);
});

test("a stored failure that has been fixed is mutated", () => {
  const persist = scratchFolder();
  const run = (least: number, seed: number, examples: [Transfer][] = []) =>
    check((t: Transfer) => t.token !== token || t.legs.length < least, { persist, seed, examples, ...quiet });
  expect(run(1, 1, [[transfer]]).counterexample).toEqual([transfer]);
  expect(run(2, 1).counterexample?.[0].token).toBe(token);
});

test("a `cover` measures the strategies, and not the examples", () => {
  let near = 0;
  const property = (t: Transfer, tc: TestCase) => {
    tc.cover(0.01, t.legs.length > 0, "has legs");
    near += Number(t.token === token);
  };
  expect(check(property, { examples: [[transfer]] }).ok).toBe(true);
  expect(near).toBe(1);
});
