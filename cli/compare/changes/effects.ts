/** What a top-level statement or variable does when its module loads, as far as its syntax shows. */
import type * as ts from "typescript";
import { forEachDescendant, type TypeScript } from "../../../transformer/compiler/compiler.js";

/** Whether a statement runs only for its side effect, as `rules.push("a")` does. */
export function isEffect(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isExpressionStatement(node))
    return !/^(?:["']|(?:module\.)?exports\b|Object\.defineProperty\(exports)/.test(node.getText());
  return (
    (ts.isImportDeclaration(node) && node.importClause === undefined) ||
    ts.isIterationStatement(node, true) ||
    ts.isIfStatement(node) ||
    ts.isTryStatement(node) ||
    ts.isBlock(node) ||
    ts.isThrowStatement(node) ||
    ts.isSwitchStatement(node)
  );
}

export function isAssignment(ts: TypeScript, node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether `node` is `++` or `--`, before or after its operand. */
export function isIncrement(
  ts: TypeScript,
  node: ts.Node,
): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

/** Whether loading `unit` calls something or assigns to something. If so, its place in the load order matters. */
export function runsCode(ts: TypeScript, unit: ts.Node): boolean {
  let runs = false;
  forEachDescendant(unit, (node) => {
    runs ||=
      ts.isCallLikeExpression(node) ||
      isAssignment(ts, node) ||
      isIncrement(ts, node) ||
      ts.isDeleteExpression(node);
    return !runs && !ts.isFunctionLike(node) && !ts.isTypeNode(node);
  });
  return runs || isEffect(ts, unit);
}

/** The variable that `rules.push("a")` or `RATES.eur = 2` changes. */
export function targetOf(ts: TypeScript, effect: ts.Node): ts.Identifier | undefined {
  if (!ts.isExpressionStatement(effect)) return undefined;
  const { expression } = effect;
  let node: ts.Node = ts.isBinaryExpression(expression) ? expression.left : expression;
  if (ts.isCallExpression(node) && !ts.isIdentifier(node.expression)) node = node.expression;
  while (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) node = node.expression;
  return ts.isIdentifier(node) ? node : undefined;
}

/** Whether `unit` declares plain data or a plain function, so that mutating it affects only code that uses `unit`. */
export function isSelfContained(ts: TypeScript, unit: ts.Node): boolean {
  if (!ts.isVariableDeclaration(unit)) return ts.isFunctionDeclaration(unit);
  return /^(?:[[{]|new (?:Weak)?(?:Map|Set)\b)/.test(unit.initializer?.getText() ?? "[");
}

/** Whether `unit` is a variable that may carry something from one call to the next: a cache, a counter or a `/g` regex. */
export function mayKeepState(ts: TypeScript, unit: ts.Node): boolean {
  if (ts.isClassDeclaration(unit))
    return unit.members.some(
      (one) => ts.isPropertyDeclaration(one) && /\bstatic (?!readonly)/.test(one.getText()),
    );
  if (!ts.isVariableDeclaration(unit)) return false;
  const text = unit.initializer?.getText() ?? "";
  const isConstant = ts.getCombinedNodeFlags(unit) & ts.NodeFlags.Const;
  const isRegex = unit.initializer && ts.isRegularExpressionLiteral(unit.initializer);
  return !isConstant || (isRegex ? /\/\w*[gy]\w*$/.test(text) : /^[[{]/.test(text) || runsCode(ts, unit));
}

/** Whether `unit` declares a variable that starts empty, such as `[]`, `{}` or `new Map()`, for other code to fill. */
export function startsEmpty(ts: TypeScript, unit: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(unit) &&
    /^(?:\[\s*\]|\{\s*\}|new \w+(?:<.*>)?\(\))/.test(unit.initializer?.getText() ?? "[]")
  );
}

/** Whether `unit` declares or calls a function. */
export function hasFunction(unit: ts.Node): boolean {
  return /=>|\b(?:function|class)\b|\w\(/.test(unit.getText());
}

/**
 * Whether `name` is called straight from a top-level statement or the body of a top-level function. It is true of `f`
 * in `function g() { f(); }`, and false in a callback such as `items.map(() => f())` or in a method.
 */
export function isCalledDirectly(ts: TypeScript, name: ts.Node): boolean {
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  if (!ts.isCallExpression(callee.parent) || callee.parent.expression !== callee) return false;
  const holder = ts.findAncestor(name, (node) => ts.isFunctionLike(node) || ts.isClassLike(node));
  if (holder === undefined) return true;
  const isAtOnce = ts.isParenthesizedExpression(holder.parent) || ts.isVariableDeclaration(holder.parent);
  const isTop = ts.findAncestor(holder.parent, ts.isFunctionLike) === undefined;
  return isTop && (ts.isFunctionDeclaration(holder) || (isAtOnce && !ts.isClassLike(holder)));
}
