/**
 * Finds the keys that code reads, and the constants that it compares each name with, as in `user.role === "auditor"`.
 */
import type * as ts from "typescript";
import type { Literals } from "../../runtime/schema.js";
import type { Compiler, TypeScript } from "../compiler/compiler.js";
import { symbolAt } from "../compiler/symbols.js";

interface Comparison {
  name: string;
  constant: ts.Expression;
  /**
   * The offset from the constant to the nearest integer with the opposite result: 1 for `x > 5`, -1 for `x < 5`, and 0
   * for an equality, which has no single such neighbour.
   */
  beyond: number;
}

/** The keys that a piece of code reads, such as "role" in `user.role`, and the comparisons that it makes. */
export interface Uses {
  keys: string[];
  comparisons: Comparison[];
}

/** Evaluates constant arithmetic, such as `24 * 60`. Returns `undefined` for any other expression. */
type Fold = (node: ts.Node) => number | bigint | undefined;

const MAX_HINTS = 24;
/** The longest string literal that is collected. Longer strings are not useful as inputs. */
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

/** The last name in `node`, ignoring method calls. For `user.role.trim()`, this is "role". */
function nameIn(ts: TypeScript, node: ts.Expression): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node)) return nameIn(ts, node.expression);
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall ? nameIn(ts, (node.expression as ts.PropertyAccessExpression).expression) : undefined;
}

/**
 * Reads `node` as a comparison of a name with a constant, as in `role === "admin"`. For `a === b` it returns both
 * readings, one with each operand as the constant. The caller checks which operands really are constants.
 */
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

/** Whether `node` reads an object's member as data, as in `user.role` or `{ role } = user`, rather than calling it. */
export function isRead(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isBindingElement(node)) return ts.isObjectBindingPattern(node.parent);
  return (
    ts.isPropertyAccessExpression(node) &&
    !(ts.isCallExpression(node.parent) && node.parent.expression === node)
  );
}

/** Describes a property's inputs, to decide which keys and constants from the code are worth trying in them. */
export interface Shape {
  /** The names of the property's parameters, and of the fields inside them. */
  names: ReadonlySet<string>;
  hasRecords: boolean;
}

/**
 * The values to try for a comparison: the constant and, for a number, its neighbour, as in 5 and 6 for `x > 5`. Numbers
 * from -1 to 1 are omitted, since the search already tries edges.
 */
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

/**
 * Collects the record keys, compared constants and lengths that are worth trying in a property's inputs. `reached`
 * lists the code to take them from, starting with the code nearest to the property.
 */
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
