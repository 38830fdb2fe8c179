/** Distinguishes a condition that guards an assertion from a condition that is itself part of the check. */
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/compiler.js";
import { skipWrapping } from "../calls.js";
import { chainOf, isLiteral, negated, operatorOf } from "./syntax.js";

const EQUALITY = /^[!=]==?$/;
const NOTHING = /^(?:null|undefined)$/;

/** A comparison with a literal, such as `items.length === 0`. */
function literalTest(
  compiler: Compiler,
  test: ts.Node,
): { subject: string; operator: string; literal: string } | undefined {
  if (!compiler.ts.isBinaryExpression(test) || !isLiteral(compiler, test.right)) return undefined;
  return {
    subject: test.left.getText(),
    operator: operatorOf(compiler, test),
    literal: test.right.getText(),
  };
}

/**
 * Whether two computed values are known to be equal when `condition` evaluates to `value`. Such a condition is itself a
 * check: in `if (a !== b) expect(a).toEqual(b)`, the assertion is only there to print the difference.
 */
export function showsEquality(compiler: Compiler, condition: ts.Expression, value: boolean): boolean {
  const { ts } = compiler;
  const test = skipWrapping(compiler, condition);
  const operand = negated(compiler, test);
  if (operand) return showsEquality(compiler, operand, !value);
  const areComputed = (operands: readonly ts.Node[]): boolean =>
    operands.length >= 2 && !operands.slice(0, 2).some((one) => isLiteral(compiler, one));
  if (ts.isCallExpression(test))
    return (
      value && /equal|same|close|Object\.is$/i.test(test.expression.getText()) && areComputed(test.arguments)
    );
  const operator = operatorOf(compiler, test);
  if (!ts.isBinaryExpression(test)) return false;
  const operands = [test.left, test.right];
  if (operator === (value ? "||" : "&&")) return operands.some((one) => showsEquality(compiler, one, value));
  return EQUALITY.test(operator) && operator.startsWith(value ? "=" : "!") && areComputed(operands);
}

/**
 * Whether the returned expression `left || right` means "if not `left`, then `right`", as it does in
 * `lap === null || lap.millis > 0`. In `sum >= 0 || Number.isNaN(sum)` it does not: the left side is the check, and the
 * right side is an exception to it.
 */
export function isImplication(compiler: Compiler, { left, right }: ts.BinaryExpression): boolean {
  const guard = skipWrapping(compiler, left);
  if (operatorOf(compiler, guard) === "||") {
    const { left: first, right: second } = guard as ts.BinaryExpression;
    return [first, second].every((one) =>
      isImplication(compiler, { left: one, right } as ts.BinaryExpression),
    );
  }
  if (negated(compiler, guard)) return true;
  const test = literalTest(compiler, guard);
  if (test === undefined) return false;
  if (NOTHING.test(test.literal)) return true;
  if (test.subject === literalTest(compiler, skipWrapping(compiler, right))?.subject) return false;
  return EQUALITY.test(test.operator) || (test.operator.startsWith("<") && /^[012]$/.test(test.literal));
}

/** Whether `condition` is true for just one value of a parameter, as `divisor === 0` and `items.length === 0` are. */
export function picksOneValue(
  compiler: Compiler,
  property: ts.FunctionLikeDeclaration,
  condition: ts.Expression,
): boolean {
  const test = literalTest(compiler, skipWrapping(compiler, condition));
  const subject = test?.subject.replace(/\.(?:length|size)$/, "");
  return (
    /^===?$/.test(test?.operator ?? "") && property.parameters.some(({ name }) => name.getText() === subject)
  );
}

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** The result of `test`, such as `fee >= 100`, if `fee` were the number `value`. `undefined` if that is not known. */
function resultWith(compiler: Compiler, test: ts.Node, value: ts.Node | undefined): boolean | undefined {
  const { operator = "", literal } = literalTest(compiler, test) ?? {};
  const [left, right] = [value?.getText(), literal].map((text) => Number(text?.replaceAll("_", "")));
  return Number.isNaN(left + right) ? undefined : COMPARISONS[operator]?.(left, right);
}

/**
 * Whether `assertion`, which runs when `condition` is `value`, only reports what the condition found, as in
 * `if (!ok) expect(ok).toBe(true)`. One that could pass, as in `if (fee >= 100) expect(fee).toBe(100)`, does not.
 */
export function repeats(
  compiler: Compiler,
  condition: ts.Expression,
  value: boolean,
  assertion: ts.Expression,
): boolean {
  const { names, calls } = chainOf(compiler, assertion);
  const test = skipWrapping(compiler, condition);
  const tested = literalTest(compiler, test)?.subject ?? (negated(compiler, test) ?? test).getText();
  const [subject, expected] = calls.flatMap((call) => call.arguments.slice(0, calls.length > 1 ? 1 : 2));
  const bare = (text: string): string => text.replace(/\.(?:length|size)$/, "");
  const isExact =
    /(?:Be|[eE]qual|Null|Undefined|Length|ok|assert|ifError)$/.test(names.at(-1) ?? "") &&
    (!expected || isLiteral(compiler, expected) || expected.getText() === "[]");
  const couldPass = resultWith(compiler, test, expected) === value;
  return isExact && !couldPass && subject !== undefined && bare(subject.getText()) === bare(tested);
}
