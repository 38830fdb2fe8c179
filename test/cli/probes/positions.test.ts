import ts from "typescript";
import { expect, test } from "vitest";
import { isCountedStatement, isDecidingRead } from "../../../cli/probes/positions.js";

function first(source, isWanted) {
  const find = (node) => (isWanted(node) ? node : node.forEachChild(find));
  return find(ts.createSourceFile("a.ts", source, ts.ScriptTarget.Latest, true));
}

test.each([
  ["f(a.b)", true],
  ["a.b()", false],
  ["if (a.b);", true],
  ["!a.b", true],
  ["-a.b", false],
  ["a.b ? 1 : 2", true],
  ["c ? a.b : 2", false],
  ["a.b?.c", true],
  ["a.b.c", false],
  ["(a.b as 1) === 1", true],
  ["a.b = 1", false],
  ["delete a.b", false],
])("whether a decision may rest on the read in %s: %s", (source, expected) => {
  expect(
    isDecidingRead(
      ts,
      first(source, (node) => ts.isPropertyAccessExpression(node) && node.getText() === "a.b"),
    ),
  ).toBe(expected);
});

test.each([
  ["f();", true],
  ["const a = 1;", true],
  ["function f() {}", false],
  ["type A = 1;", false],
  ["interface A {}", false],
  ['"use strict";', false],
  [";", false],
  ["{}", false],
])("whether %s gets a counter: %s", (source, expected) => {
  expect(isCountedStatement(ts, first(source, ts.isStatement))).toBe(expected);
});
