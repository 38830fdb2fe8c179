import { expect, test } from "vitest";
import { describeResult, summaryOf, toJson } from "../../../cli/compare/report.js";

const result = (verdict, more = {}) => ({
  name: "f",
  file: "a.ts",
  verdict,
  cases: 1200,
  differences: [],
  unreached: [],
  leftOut: [],
  ...more,
});
const differences = [{ kind: "result", call: "f(1)", old: "1", new: "2", isExtreme: false }];

test.each([
  [result("same"), "a.ts  f  same in 1,200 cases\n"],
  [result("same", { cases: 1, leftOut: ["g"] }), "a.ts  f  same in 1 case\n  Not tried:\n    g\n\n"],
  [result("different", { differences }), "a.ts  f  differs\n  f(1)\n    main  1\n    now   2\n\n"],
  [result("unexercised", { reason: "it threw" }), "a.ts  f  unexercised: it threw.\n"],
  [result("skipped", { reason: "writes files" }), "a.ts  f  skipped: it writes files\n"],
  [
    result("same", { unreached: [..."1234567"] }),
    expect.stringMatching(/reached:\n {4}1\n[^]*5\n {4}and 2 more\n\n$/),
  ],
])("a result is described: %#", (one, text) => {
  expect(describeResult(one, { old: "main", new: "now" }, (_, word) => word)).toEqual(text);
});

test("JSON leaves out the lists that are empty", () => {
  expect(JSON.parse(toJson(result("different", { differences, leftOut: ["g"] })))).toEqual({
    export: "f",
    file: "a.ts",
    verdict: "different",
    cases: 1200,
    differences: [{ call: "f(1)", old: "1", new: "2" }],
    leftOut: ["g"],
  });
});

const skipped = result("skipped", { reason: "writes files" });

test.each([
  [[result("different"), result("same"), result("same")], "1 differs, 2 same.\n"],
  [[result("unexercised"), skipped], "0 differ, 0 same, 1 unexercised, 1 skipped (f writes files).\n"],
  [[skipped, skipped, skipped], "0 differ, 0 same, 3 skipped.\n"],
  [[result("skipped", { reason: "a".repeat(30) })], "0 differ, 0 same, 1 skipped.\n"],
])("the summary counts each verdict: %#", (results, text) => {
  expect(summaryOf(results)).toBe(text);
});
