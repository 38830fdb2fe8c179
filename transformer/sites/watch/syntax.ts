/**
 * Recognises the parts of a property's body: its assertions, its early exits, and the values that depend on the case.
 */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant } from "../../compiler/compiler.js";
import { symbolAt } from "../../compiler/symbols.js";
import { skipWrapping } from "../calls.js";
import { functionBehind } from "../candidates.js";

/** An expression such as `expect(a).not.toBe(b)`, taken apart from left to right. */
export interface Chain {
  root: ts.Expression;
  names: string[];
  calls: ts.CallExpression[];
}

const ASSERTING = /^(?:should$|(?:expect|assert)(?!Type)(?:[A-Z]\w*)?$)/;
/** The assertions of AVA and tap, which are methods of the test's `t`. */
const OF_TEST = /^(?:is|not|true|false|truthy|falsy|ok|fail|like|regex|throws\w*|\w*[eE]qual)$/;
const ALWAYS_FAILING = /^(?:fail|unreachable|assert(?:Never|Unreachable))$/;
const LIST_METHODS = /^(?:forEach|map|flatMap|filter|every|some|find|findIndex|reduce)$/;

export function operatorOf({ ts }: Compiler, node: ts.Node): string {
  return ts.isBinaryExpression(node) ? node.operatorToken.getText() : "";
}

export function negated({ ts }: Compiler, node: ts.Node): ts.Expression | undefined {
  const isNot = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
  return isNot ? node.operand : undefined;
}

export function chainOf(compiler: Compiler, expression: ts.Expression): Chain {
  const { ts } = compiler;
  const root = skipWrapping(compiler, expression);
  const continues =
    ts.isAwaitExpression(root) || ts.isCallExpression(root) || ts.isPropertyAccessExpression(root);
  if (!continues) return { root, names: ts.isIdentifier(root) ? [root.text] : [], calls: [] };
  const chain = chainOf(compiler, root.expression);
  if (ts.isCallExpression(root)) chain.calls.push(root);
  if (ts.isPropertyAccessExpression(root)) chain.names.push(root.name.text);
  return chain;
}

/** Whether some node at or below `root` passes `test`. It does not look below a node for which `enters` is false. */
export function contains(
  root: ts.Node,
  test: (node: ts.Node) => boolean,
  enters: (node: ts.Node) => boolean = () => true,
): boolean {
  let isFound = false;
  forEachDescendant(root, (node) => !(isFound ||= test(node)) && enters(node));
  return isFound;
}

/** The name of the method that `callback` is passed to, such as "forEach", or "" if there is none. */
export function methodTaking({ ts }: Compiler, { parent }: ts.Node): string {
  const isMethod = ts.isCallExpression(parent) && ts.isPropertyAccessExpression(parent.expression);
  return isMethod ? parent.expression.name.text : "";
}

/**
 * Whether `callback` is passed to a built-in list method such as `map`. A library's method of the same name does not
 * count, since it may serialise its callback and run it elsewhere, where a probe would break it.
 */
export function isListCallback(compiler: Compiler, callback: ts.Node): boolean {
  if (!LIST_METHODS.test(methodTaking(compiler, callback))) return false;
  const method = symbolAt(compiler, (callback.parent as ts.CallExpression).expression)?.declarations?.[0];
  return method !== undefined && compiler.program.isSourceFileDefaultLibrary(method.getSourceFile());
}

export function isLiteral({ ts }: Compiler, node: ts.Node): boolean {
  return ts.isLiteralExpression(node) || /^(?:true|false|null|undefined|-\d+)$/.test(node.getText());
}

/** Whether `node` is imported from a library of assertions, as `strictEqual` is from `node:assert`. */
function isImportedAssertion({ ts, checker }: Compiler, node: ts.Node): boolean {
  const declaration = ts.isIdentifier(node)
    ? checker.getSymbolAtLocation(node)?.declarations?.[0]
    : undefined;
  const from = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier.getText();
  return from !== undefined && /^.(?!\.)(?:.*[:/])?assert\b/.test(from);
}

/**
 * Whether `node` is a whole assertion, such as `expect(a).toBe(b)` but not `expect(a)`. A call of a helper in the same
 * file also counts, if the helper contains an assertion.
 */
export function isAssertion(compiler: Compiler, node: ts.Node, followsHelpers = true): boolean {
  const { ts } = compiler;
  if (!ts.isCallExpression(node) && !ts.isPropertyAccessExpression(node)) return false;
  const { root, names, calls } = chainOf(compiler, node);
  if (calls.length === 0) return names.includes("should");
  // `expect.any(Number)` and similar calls only build a matcher, so they are not assertions.
  if (names[0] === "expect" && calls.length === 1) return ALWAYS_FAILING.test(names[1] ?? "");
  if (names.some((name) => ASSERTING.test(name)) || (names[0] === "t" && OF_TEST.test(names[1] ?? "")))
    return true;
  if (!followsHelpers || isImportedAssertion(compiler, root)) return followsHelpers;
  const helper = names.length === 1 ? functionBehind(compiler, root) : undefined;
  return (
    helper?.getSourceFile() === node.getSourceFile() &&
    contains(helper, (inner) => isAssertion(compiler, inner, false))
  );
}

/** Whether a case that gets to `node` always fails, as at `throw`, `return false` or `assert.fail()`. */
export function fails(compiler: Compiler, node: ts.Node | undefined): boolean {
  const { ts } = compiler;
  if (node === undefined) return false;
  if (ts.isBlock(node)) return fails(compiler, node.statements.at(-1));
  if (ts.isReturnStatement(node) || ts.isExpressionStatement(node)) return fails(compiler, node.expression);
  if (ts.isThrowStatement(node) || node.kind === ts.SyntaxKind.FalseKeyword) return true;
  if (ts.isNewExpression(node)) return node.expression.getText().endsWith("Error");
  if (!ts.isCallExpression(node) || !isAssertion(compiler, node)) return false;
  const { names, calls } = chainOf(compiler, node);
  const isOfLiterals = calls.every((call) => call.arguments[0] && isLiteral(compiler, call.arguments[0]));
  return isOfLiterals || names.some((name) => ALWAYS_FAILING.test(name));
}

/** Whether `statement` can exit early without failing, by `return`, `break` or `continue`, and skip what follows it. */
export function mayLeave(compiler: Compiler, statement: ts.Node): boolean {
  const { ts } = compiler;
  const leaves = (node: ts.Node): boolean => {
    if (ts.isReturnStatement(node)) return !fails(compiler, node);
    if (!ts.isBreakOrContinueStatement(node)) return false;
    const isTarget = (outer: ts.Node): boolean =>
      ts.isIterationStatement(outer, false) || (ts.isBreakStatement(node) && ts.isSwitchStatement(outer));
    return node.label !== undefined || (ts.findAncestor(node, isTarget)?.pos ?? 0) < statement.pos;
  };
  return contains(statement, leaves, (node) => !ts.isFunctionLike(node));
}

/** Whether `expression` uses a parameter of `property`, or one of its local variables other than a literal `const`. */
export function dependsOnCase(compiler: Compiler, property: ts.Node, expression: ts.Node): boolean {
  const { ts } = compiler;
  return contains(expression, (node) => {
    if (!ts.isIdentifier(node)) return false;
    const declaration = declarationOf(compiler, node);
    if (!declaration || !ts.findAncestor(declaration, (outer) => outer === property)) return false;
    const isConstant =
      ts.isVariableDeclaration(declaration) &&
      ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const &&
      declaration.initializer &&
      isLiteral(compiler, declaration.initializer);
    return !isConstant;
  });
}

/**
 * The declaration of the variable that `name` reads, or `undefined` if `name` is a field's name or is being declared.
 */
export function declarationOf(compiler: Compiler, name: ts.Identifier): ts.Node | undefined {
  const { parent } = name;
  if (compiler.ts.isShorthandPropertyAssignment(parent))
    return compiler.checker.getShorthandAssignmentValueSymbol(parent)?.valueDeclaration;
  const isName = [(parent as ts.BindingElement).name, (parent as ts.BindingElement).propertyName].includes(
    name,
  );
  return isName ? undefined : symbolAt(compiler, name)?.valueDeclaration;
}
