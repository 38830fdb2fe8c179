/** Syntax helpers that decide where a probe can be inserted without changing what the code does. */
import type * as ts from "typescript";
import type { TypeScript } from "../../transformer/compiler/compiler.js";

/** Returns `node` with its enclosing parentheses and type-only wrappers (`as`, `satisfies`, `!`), if it has any. */
function outermost(ts: TypeScript, node: ts.Node): ts.Node {
  const { parent } = node;
  const wraps =
    ts.isParenthesizedExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isNonNullExpression(parent);
  return wraps ? outermost(ts, parent) : node;
}

export function operatorOf(ts: TypeScript, node: ts.Node): string {
  return ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) ?? "") : "";
}

export const COMPARISON = /^(?:[!=]==?|[<>]=?)$/;
export const SHORT_CIRCUIT = /^(?:&&|\|\||\?\?)$/;

/**
 * Whether the value of a read such as `a.b` may decide a branch, as in `if (a.b)` or `const x = a.b`. It is false if
 * `a.b` is called, assigned or deleted, since wrapping those in a probe would change what the code does.
 */
export function isDecidingRead(ts: TypeScript, read: ts.AccessExpression): boolean {
  const { kind } = read.expression;
  if (kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword) return false;
  if (
    ts.isPropertyAccessExpression(read) &&
    (ts.isPrivateIdentifier(read.name) || read.name.text === "length")
  )
    return false;
  const node = outermost(ts, read);
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent))
    return parent.expression === node && parent.questionDotToken !== undefined;
  if (ts.isCallExpression(parent)) return parent.expression !== node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  const operator = operatorOf(ts, parent);
  return (
    /^[!=]==?$/.test(operator) ||
    SHORT_CIRCUIT.test(operator) ||
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVariableDeclaration(parent)
  );
}

/**
 * Whether a comparison with this operand, such as `null` or `typeof x`, tells the search no more than the branch counts
 * do.
 */
export function isUninformative(ts: TypeScript, operand: ts.Expression): boolean {
  const { NullKeyword, TrueKeyword, FalseKeyword, TypeOfExpression, VoidExpression } = ts.SyntaxKind;
  return (
    [NullKeyword, TrueKeyword, FalseKeyword, TypeOfExpression, VoidExpression].includes(operand.kind) ||
    (ts.isIdentifier(operand) && operand.text === "undefined")
  );
}

/** Where the statements of a body start, after any directives. */
export function startOf(ts: TypeScript, body: ts.Block): number {
  let start = body.statements.pos;
  for (const statement of body.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    start = statement.end;
  }
  return start;
}

/** Whether `node` is at the start of an expression statement. A `(` inserted there could continue the previous line. */
export function startsStatement(ts: TypeScript, node: ts.Node): boolean {
  const statement = ts.findAncestor(
    node,
    (outer) => ts.isExpressionStatement(outer) || (outer.pos !== node.pos && "quit"),
  );
  return statement?.pos === node.pos;
}

/** Whether `node` is a statement that runs in place (it is not hoisted), and a counter can be inserted before it. */
export function isCountedStatement(ts: TypeScript, node: ts.Node): boolean {
  if (!ts.isStatement(node) || ts.isBlock(node) || ts.isLabeledStatement(node.parent)) return false;
  const isDirective = ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const isHoisted =
    ts.isFunctionDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
  return !isDirective && !isHoisted && !ts.isEmptyStatement(node) && !ts.isWithStatement(node.parent);
}

/** Returns a function's name for reports, such as `Parser.next` or `a function in parse`. */
export function nameOf(ts: TypeScript, node: ts.Node): string {
  const own = ts.isConstructorDeclaration(node)
    ? "constructor"
    : ts.getNameOfDeclaration(node as ts.Declaration)?.getText();
  const holder = ts.isPropertyDeclaration(node.parent) ? node.parent : node;
  const name = own ?? (holder as ts.NamedDeclaration).name?.getText();
  if (name) return ts.isClassLike(holder.parent) ? `${nameOf(ts, holder.parent)}.${name}` : name;
  const outer = ts.findAncestor(node.parent, ts.isFunctionLike);
  return outer ? `a function in ${nameOf(ts, outer).replace(/^a function in /, "")}` : "(anonymous)";
}
