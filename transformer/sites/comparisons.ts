/** Reads which keys the code looks up, and which name it tests a constant against, as in `user.role === "auditor"`. */
import type * as ts from "typescript";
import type { Literals } from "../../runtime/schema.js";
import type { Compiler, TypeScript } from "../compiler/compiler.js";
import { symbolAt } from "../compiler/symbols.js";

interface Comparison {
  name: string;
  constant: ts.Expression;
  /** The step from a number to its neighbour on the other side of the test, if there is just one. */
  beyond: number;
}

/** What a piece of code does with its values. */
export interface Uses {
  keys: string[];
  comparisons: Comparison[];
}

/** The value of arithmetic on constants. */
type Fold = (node: ts.Node) => number | bigint | undefined;

const MAX_HINTS = 24;
/** A longer string is no use as a value. */
export const MAX_LENGTH = 100;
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

/** A property that is read as data, and not called. */
export function isRead(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isBindingElement(node)) return ts.isObjectBindingPattern(node.parent);
  return (
    ts.isPropertyAccessExpression(node) &&
    !(ts.isCallExpression(node.parent) && node.parent.expression === node)
  );
}

/** What the values of a property hold, which decides the hints that are of use to it. */
export interface Shape {
  /** Of its parameters and fields. */
  names: ReadonlySet<string>;
  hasRecords: boolean;
}

/** A constant's value, and a number's neighbour across the test. Edges are left to the schedule. */
function valuesOf(
  compiler: Compiler,
  fold: Fold,
  { constant, beyond }: Comparison,
): (number | bigint | string)[] {
  const { ts } = compiler;
  const number = fold(constant);
  if (number !== undefined) {
    const neighbour = typeof number === "bigint" ? number + BigInt(beyond) : number + beyond;
    return [neighbour, number].filter((value) => (value > 1 || value < -1) && Number.isFinite(Number(value)));
  }
  const declaration = ts.isIdentifier(constant) ? symbolAt(compiler, constant)?.valueDeclaration : undefined;
  const text = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : constant;
  return text && ts.isStringLiteralLike(text) && text.text.length <= MAX_LENGTH ? [text.text] : [];
}

/** The hints that suit values of this shape, from the code that is `reached`, nearest first. */
export function hintsIn(
  compiler: Compiler,
  fold: Fold,
  reached: readonly Uses[],
  { names, hasRecords }: Shape,
): Literals {
  const isLength = (name: string): boolean => /^(?:length|size|byteLength)$/.test(name);
  const comparisons = reached.flatMap((contents) => contents.comparisons);
  const nearest = <T>(items: T[]): T[] | undefined =>
    items.length > 0 ? [...new Set(items)].slice(0, MAX_HINTS) : undefined;
  const valuesFor = (accept: (name: string) => boolean): (number | bigint | string)[] =>
    comparisons
      .filter(({ name }) => accept(name))
      .flatMap((comparison) => valuesOf(compiler, fold, comparison));
  const tested = (
    nearest(comparisons.map(({ name }) => name).filter((name) => names.has(name))) ?? []
  ).flatMap((name): NonNullable<Literals["tested"]> => {
    const constants = nearest(valuesFor((other) => other === name));
    return constants ? [[name, constants]] : [];
  });
  return {
    keys: hasRecords
      ? nearest(reached.flatMap(({ keys }) => keys).filter((key) => !isLength(key)))
      : undefined,
    tested: nearest(tested),
    lengths: nearest(valuesFor(isLength).filter((value): value is number => Number.isInteger(value))),
  };
}
