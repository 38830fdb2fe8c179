/** Reads which field or variable a constant is tested against, as in `user.role === "auditor"`. */
import type * as ts from "typescript";
import type { TypeScript } from "../compiler.js";

export interface Comparison {
  name: string;
  constant: ts.Expression;
  /** The step from a number to its neighbour on the other side of the test, if there is just one. */
  beyond: number;
}

const BEYOND: Record<string, number> = {
  "===": 0,
  "!==": 0,
  "==": 0,
  "!=": 0,
  ">": 1,
  "<=": 1,
  "<": -1,
  ">=": -1,
};
const SEARCHES = /^(?:startsWith|endsWith|includes|indexOf|has)$/;

/** The last name in `node`, past any call such as `.trim()`. */
function nameIn(ts: TypeScript, node: ts.Expression): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node)) return nameIn(ts, node.expression);
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall ? nameIn(ts, (node.expression as ts.PropertyAccessExpression).expression) : undefined;
}

/** The tests that `node` may be. Whether an operand is a constant is left to the caller. */
export function comparisonsAt(ts: TypeScript, node: ts.Node): Comparison[] | undefined {
  const of = (subject: ts.Expression, constant: ts.Expression, beyond = 0): Comparison[] => {
    const name = nameIn(ts, subject);
    return name === undefined ? [] : [{ name, constant, beyond }];
  };
  if (ts.isCaseClause(node)) return of(node.parent.parent.expression, node.expression);
  if (ts.isBinaryExpression(node)) {
    const beyond = BEYOND[ts.tokenToString(node.operatorToken.kind) as string] as number | undefined;
    return beyond === undefined
      ? undefined
      : [...of(node.left, node.right, beyond), ...of(node.right, node.left, -beyond)];
  }
  const isSearch =
    ts.isCallExpression(node) &&
    node.arguments.length > 0 &&
    ts.isPropertyAccessExpression(node.expression) &&
    SEARCHES.test(node.expression.name.text);
  return isSearch ? of(node, node.arguments[0]) : undefined;
}
