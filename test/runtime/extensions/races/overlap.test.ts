import { expect, test } from "vitest";
import { perform } from "../../../../runtime/extensions/races/overlap.js";

const vector = (x) => ({
  get negated() {
    return vector(-x);
  },
});

test.each([
  ["leaves out a symbol's field", () => ({ a: 1, [Symbol()]: 2 }), "{ a: 1 }"],
  ["keeps the order of a set", () => new Set([2, 1]), "new Set([2, 1])"],
  ["ends where a getter has no end", () => vector(1), `${"{ negated: ".repeat(21)}...${" }".repeat(21)}`],
  ["has an error's message", () => [new RangeError("no")], "[RangeError: no]"],
])("the text of a result %s", (_, on, text) => {
  const outcomes = [];
  perform({ method: "get", on }, {}, (outcome) => outcomes.push(outcome));
  expect(outcomes).toEqual([text]);
});
