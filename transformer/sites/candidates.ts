/** Finds the functions that a property argument may refer to at run time, when the call site shows only its type. */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant } from "../compiler/compiler.js";
import { symbolAt } from "../compiler/symbols.js";
import { skipWrapping } from "./calls.js";

/**
 * The expression that a variable or a callback's parameter gets its value from, such as `xs` in `for (const x of xs)`,
 * or `xs.forEach` in `xs.forEach((x) => ...)`.
 */
function originOf({ ts }: Compiler, declaration: ts.Node): ts.Node | undefined {
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (!(ts.isVariableDeclaration(root) || ts.isParameter(root))) return undefined;
  const { parent } = root.parent;
  if (ts.isParameter(root)) return ts.isCallExpression(parent) ? parent.expression : undefined;
  return ts.isForOfStatement(parent) ? parent.expression : root.initializer;
}

/** The arguments that calls in the same file pass for a helper's `parameter`. */
function argumentsFor(compiler: Compiler, parameter: ts.ParameterDeclaration): ts.Node[] {
  const { ts } = compiler;
  const helper = parameter.parent;
  const passed: ts.Node[] = [];
  const position = helper.parameters.indexOf(parameter);
  forEachDescendant(helper.getSourceFile(), (node) => {
    if (ts.isCallExpression(node) && functionBehind(compiler, node.expression) === helper)
      passed.push(...node.arguments.slice(position, parameter.dotDotDotToken ? undefined : position + 1));
  });
  return passed;
}

/**
 * Resolves `expression` to a single function, following constants and fields and ignoring their type annotations.
 * Returns `undefined` if the function is unknown, or could be one of several.
 */
export function functionBehind(
  compiler: Compiler,
  expression: ts.Expression,
  depth = 0,
): ts.FunctionLikeDeclaration | undefined {
  const { ts } = compiler;
  const node = skipWrapping(compiler, expression);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return node;
  const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  const declaration = isName && depth < 8 ? symbolAt(compiler, node)?.valueDeclaration : undefined;
  if (declaration === undefined) return undefined;
  if (ts.isFunctionDeclaration(declaration) || ts.isMethodDeclaration(declaration))
    return declaration.body && declaration;
  const isFixed = ts.isVariableDeclaration(declaration)
    ? ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
    : ts.isPropertyAssignment(declaration) &&
      ts.isPropertyAccessExpression(node) &&
      ts.isIdentifier(node.expression) &&
      alternativesOf(compiler, node).all.length === 0;
  const { initializer } = declaration as ts.VariableDeclaration;
  return isFixed && initializer ? functionBehind(compiler, initializer, depth + 1) : undefined;
}

/**
 * The expressions that `expression` may take its value from: the items of arrays and objects, the branches of
 * `c ? a : b`, and the arguments passed to a helper. `isAnnotated` is true if the value passes through a variable or
 * parameter with a type annotation.
 */
export function alternativesOf(
  compiler: Compiler,
  expression: ts.Node,
): { all: ts.Node[]; isAnnotated: boolean } {
  let isAnnotated = false;
  const { ts } = compiler;
  const alternatives: ts.Node[] = [];
  const keys = new Set<string>();
  const reached = new Map<ts.Node, boolean>([[expression, false]]);
  for (const [node, isAmongOthers] of reached) {
    const reach = (next: ts.Node | undefined, among = isAmongOthers): void => {
      if (next && !reached.has(next)) reached.set(next, among);
    };
    if (isAmongOthers && ts.isExpression(node)) alternatives.push(node);
    const declaration = ts.isIdentifier(node) ? symbolAt(compiler, node)?.valueDeclaration : undefined;
    if (declaration && ts.isBindingElement(declaration))
      keys.add((declaration.propertyName ?? declaration.name).getText());
    if (ts.isPropertyAccessExpression(node)) keys.add(node.name.text);
    const picked = ts.isObjectLiteralExpression(node)
      ? node.properties.filter(({ name }) => name && keys.has(name.getText()))
      : [];
    const isTyped =
      declaration !== undefined &&
      !ts.isFunctionLike(declaration) &&
      "type" in declaration &&
      declaration.type !== undefined;
    isAnnotated ||= isTyped;
    if (declaration && ts.isParameter(declaration) && !ts.isCallExpression(declaration.parent.parent))
      argumentsFor(compiler, declaration).forEach((passed) => reach(passed, true));
    else if (declaration) reach(originOf(compiler, declaration), isAmongOthers || isTyped);
    else if (picked.length > 0) picked.forEach((member) => reach(member));
    else if (ts.isConditionalExpression(node))
      [node.whenTrue, node.whenFalse].forEach((arm) => reach(arm, true));
    else if (ts.isArrayLiteralExpression(node) || ts.isBinaryExpression(node))
      node.forEachChild((child) => reach(child, true));
    else if (ts.isCallExpression(node) && /^Object\.(?:values|entries)$/.test(node.expression.getText()))
      reach(node.arguments[0], true);
    else if (!ts.isFunctionLike(node) && !ts.isTypeNode(node)) node.forEachChild((child) => reach(child));
  }
  return { all: alternatives, isAnnotated };
}
