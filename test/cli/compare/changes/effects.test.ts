import ts from "typescript";
import { expect, test } from "vitest";
import { isAssignment } from "../../../../cli/compare/changes/effects.js";

const assigns = (operator: string) => {
  const [statement] = ts.createSourceFile("a.ts", `a ${operator} b`, ts.ScriptTarget.Latest, true).statements;
  return isAssignment(ts, (statement as ts.ExpressionStatement).expression);
};

test.each("= += -= *= **= /= %= <<= >>= >>>= &= |= ^= &&= ||= ??=".split(" "))("%s assigns", (operator) => {
  expect(assigns(operator)).toBe(true);
});

test.each("== === != !== <= >= << >> >>> + ??".split(" "))("%s does not assign", (operator) => {
  expect(assigns(operator)).toBe(false);
});
