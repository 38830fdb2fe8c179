import { expect, test } from "vitest";
import { any } from "arbitype";
import { Dictionary } from "../../../runtime/propose/dictionary.js";
import { remake } from "../../../runtime/choices/source.js";
import { planOf } from "../../../runtime/choices/span.js";
import type { BaseStrategy } from "../../../runtime/choices/strategy.js";
import { States } from "../../../runtime/fuzz/states.js";

test.each([
  ["go", ["idle", "busy", "idle"], 2],
  ["go", ["no literal"], 0],
  ["go idle", ["idle", "busy"], 1],
])("the input %j, with tests that saw %j, reached %i states", (input, operands, count) => {
  const { span } = remake(any<string>() as BaseStrategy<string>, planOf(input));
  const comparisons = operands.map((seen) => ({ site: 0, kind: "whole" as const, seen, wanted: "done" }));
  const states = new States(new Dictionary({ strings: ["idle", "busy", "done"] }));
  expect(new Set(states.reachedBy(span, comparisons)).size).toBe(count);
});
