import { expect, test } from "vitest";
import { ranked } from "../../../cli/compare/comparison.js";

test("an ordinary difference is kept where a shorter, extreme call has the same results", () => {
  const ordinary = { kind: "result", call: "f(-0.001)", old: "-0", new: "-1", isExtreme: false } as const;
  expect(ranked([{ ...ordinary, call: "f(-1e-7)", isExtreme: true }, ordinary])).toEqual([ordinary]);
});

const difference = (kind, call, more = {}) => ({
  kind,
  call,
  old: `old ${call}`,
  new: "new",
  isExtreme: false,
  ...more,
});

test.each([
  [
    "the gravest kind first",
    [difference("other error", "f(1)"), difference("result", "f(22)")],
    ["f(22)", "f(1)"],
  ],
  [
    "the shorter call first",
    [difference("result", "f(22)"), difference("result", "f(1)")],
    ["f(1)", "f(22)"],
  ],
  ["one call once", [difference("result", "f(1)"), difference("hang", "f(1)", { old: "other" })], ["f(1)"]],
  [
    "one pair of results once",
    [difference("result", "f(1)", { old: "0" }), difference("result", "f(22)", { old: "0" })],
    ["f(1)"],
  ],
  [
    "an extreme call where none other shows its kind",
    [difference("hang", "f(1e99)", { isExtreme: true }), difference("result", "f(1)")],
    ["f(1)", "f(1e99)"],
  ],
])("lists %s", (_, found, calls) => {
  expect(ranked(found).map(({ call }) => call)).toEqual(calls);
});
