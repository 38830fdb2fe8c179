import { expect, test } from "vitest";
import { ranked } from "../../cli/compare/comparison.js";

test("an ordinary difference is kept where a shorter, extreme call has the same results", () => {
  const ordinary = { kind: "result", call: "f(-0.001)", old: "-0", new: "-1", isExtreme: false } as const;
  expect(ranked([{ ...ordinary, call: "f(-1e-7)", isExtreme: true }, ordinary])).toEqual([ordinary]);
});
