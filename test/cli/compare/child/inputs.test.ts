import { expect, test } from "vitest";
import { CALLBACK } from "../../../../cli/compare/assignment.js";
import { callText } from "../../../../cli/compare/child/inputs.js";
import { Made } from "../../../../runtime/commands.js";

const entries = [
  { members: [], isNew: false },
  { members: [], isNew: true },
  { members: ["a", "b-c"], isNew: false, isAsync: true },
];
const callback = (...results) => new Made(CALLBACK, [results]);
const calls = [
  { method: "add", args: [1] },
  { method: "", args: [] },
];

test.each([
  [[0, [1, "a"], []], 1, 'f(1, "a")'],
  [[1, [], calls], 1, "new f()"],
  [[1, [], calls], 2, "new f().add(1)"],
  [[1, [], new Made("calls", calls)], 3, "((it) => { it.add(1); return it(); })(new f())"],
  [[1, [], calls], 4, "((it) => { it.add(1); it(); return it; })(new f())"],
  [[2, [], calls], 1, 'f.a["b-c"]()'],
  [[2, [], calls], 2, '(await f.a["b-c"]()).add(1)'],
  [[0, [{ on: callback({ a: 1 }) }], []], 1, "f({ on: () => ({ a: 1 }) })"],
  [[0, [[callback(1, 2)]], []], 1, "f([((i = 0) => () => [1, 2][i++ % 2])()])"],
])("an input prints as a call that can be pasted: %#", (input, count, text) => {
  expect(callText({ name: "f", entries }, input, count)).toBe(text);
});
