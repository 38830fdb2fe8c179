import { expect, test } from "vitest";
import { Reached } from "../../../cli/fuzz/coverage.js";
import { toLcov } from "../../../cli/fuzz/lcov.js";
import { describeCrash, describeVerdict, summaryOf } from "../../../cli/fuzz/verdict.js";

const branches = [
  ["function", 1, 1, 1, "far"],
  ["then", 2, 2, 1],
  ["function", 3, 5, 3, "near"],
  ["statement", 4, 6, 3],
  ["else", 5, 6, 3],
  ["loop", 6, 7, 3],
  ["function", 7, 9, 7, "far"],
  ["catch", 8, 10, 7],
];

function reachedBy(...runs) {
  const reached = new Reached();
  for (const [file, hits, order] of runs) reached.add({ [file]: { branches, hits, order } });
  return reached;
}

const BOTH = [
  ["/p/a.ts", [1, 0, 1, 1, 0, 0, 0, 0], { 1: 4, 3: 2 }],
  ["/p/a.ts", [1, 0, 2, 2, 0, 3, 0, 0], { 1: 3, 3: 9 }],
];

test("the branches that no worker reached are listed, nearest first", () => {
  expect(reachedBy(...BOTH).describe("/p"))
    .toBe(`Reached 3 of 7 branches in the files that ran. Never reached:
  near
    a.ts:6  condition never false
  far
    a.ts:2  condition never true
  called by no case in a.ts: far
`);
});

test.each([
  ["/p/a.ts", "Reached 7 of 7 branches in the files that ran.\n"],
  ["/p/a.test.ts", expect.stringContaining("No code outside the test files")],
])("where %s is reached whole", (file, text) => {
  expect(reachedBy([file, Array(8).fill(1), {}]).describe("/p")).toEqual(text);
});

test("lcov has each function under a name of its own, and no count for a branch whose function never ran", () => {
  expect(toLcov(reachedBy(...BOTH).files).replaceAll("\n", " ")).toBe(
    "SF:/p/a.ts FN:1,far_1 FN:5,near FN:9,far_7 FNDA:2,far_1 FNDA:3,near FNDA:0,far_7 FNF:3 FNH:2 " +
      "BRDA:2,0,2,0 BRDA:6,0,5,0 BRDA:7,0,6,3 BRDA:10,0,8,- BRF:4 BRH:1 DA:6,3 LF:1 LH:1 end_of_record ",
  );
});

test("a verdict has its mark, its counts and its paragraphs", () => {
  const summary = (cases, branches, isExhausted) =>
    summaryOf({ counts: { cases, branches, elapsed: 1.26 }, isExhausted });
  expect([summary(1, 1, true), summary(2000, 3, false)]).toEqual([
    "1 case, which is every value, in 1.3 s, 1 branch",
    "2,000 cases in 1.3 s, 3 branches",
  ]);
  const shown = (title, kind, paragraphs) =>
    describeVerdict({ path: "a.ts", title }, { kind, summary: "s", paragraphs }, (_, text) => text);
  expect([shown("", "passed", []), shown("t", "failed", ["a\n\nb"])]).toEqual([
    "ok   a.ts: s\n",
    "FAIL a.ts > t: s\n\n  a\n\n  b\n\n",
  ]);
});

test.each([
  [
    { kind: "hang", isConfirmed: true, inputs: [["n", "7"]] },
    /^A case did\.\n\n {2}n = 7\n\nThis input was shrunk.*more time\.$/,
  ],
  [{ kind: "exit", isConfirmed: false }, /no stored form[^]*not shrunk.*part in it\.TAIL$/],
])("a crash is described: %#", (crash, pattern) => {
  expect(describeCrash({ what: "did", tail: "TAIL", ...crash })).toMatch(pattern);
});
