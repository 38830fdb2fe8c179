import type * as ts from "typescript";
import { forEachDescendant, type Compiler } from "../compiler/compiler.js";
import { ownName } from "../compiler/package-root.js";
import { symbolAt } from "../compiler/symbols.js";

/** For each function, the number of arguments before the hidden argument that the transformer adds. */
export const ARITIES = {
  forAll: 2,
  check: 2,
  property: 3,
  any: 0,
  arbitrary: 0,
  anyWith: 1,
  arbitraryWith: 1,
  register: 1,
  registerFields: 0,
  fromSchema: 2,
  fromClass: 1,
};

export type Callee = keyof typeof ARITIES;

export interface Call {
  callee: Callee;
  node: ts.CallExpression;
}

const MODIFIERS = ["skip", "only", "concurrent"];

export function skipWrapping({ ts }: Compiler, node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  )
    node = node.expression;
  return node;
}

function isOurName(name: string | undefined): boolean {
  return name !== undefined && (Object.hasOwn(ARITIES, name) || name === "draw");
}

/**
 * The name of the arbitype function that `expression` refers to, if any. It follows names to their declarations, and
 * asks for a type only if the name looks like one of ours, since type-checking every callee would dominate the cost.
 */
export function ownFunction(compiler: Compiler, expression: ts.Expression, depth = 0): string | undefined {
  const { ts, checker } = compiler;
  const node = skipWrapping(compiler, expression);
  const byType = (): string | undefined => {
    const name = ownName(checker.getTypeAtLocation(node).symbol);
    return name === "PropertyTest" ? "property" : name;
  };
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) && isOurName(node.argumentExpression.text)
      ? byType()
      : undefined;
  if (ts.isPropertyAccessExpression(node)) {
    if (MODIFIERS.includes(node.name.text) && ownFunction(compiler, node.expression, depth) === "property")
      return "property";
    let owner: ts.Expression = node.expression;
    while (ts.isPropertyAccessExpression(owner)) owner = owner.expression;
    const isNamespace =
      ts.isIdentifier(owner) && (symbolAt(compiler, owner)?.flags ?? 0) & ts.SymbolFlags.ValueModule;
    if (!isNamespace) return isOurName(node.name.text) ? byType() : undefined;
  } else if (!ts.isIdentifier(node)) {
    return undefined;
  }
  const symbol = symbolAt(compiler, node);
  const declaration = symbol?.valueDeclaration;
  if (ownName(symbol) || declaration === undefined || depth > 8) return ownName(symbol);
  if (ts.isVariableDeclaration(declaration) && declaration.initializer)
    return ownFunction(compiler, declaration.initializer, depth + 1);
  const original = ts.isBindingElement(declaration)
    ? (declaration.propertyName ?? declaration.name).getText()
    : symbol?.name;
  return isOurName(original) && !ts.isFunctionDeclaration(declaration) ? byType() : undefined;
}

/** The calls in `file` that need a hidden argument, in order. */
export function findCalls(compiler: Compiler, file: ts.SourceFile): Call[] {
  const calls: Call[] = [];
  forEachDescendant(file, (node) => {
    if (compiler.ts.isTypeNode(node) && !compiler.ts.isExpressionWithTypeArguments(node)) return false;
    const callee = compiler.ts.isCallExpression(node) ? ownFunction(compiler, node.expression) : undefined;
    if (callee !== undefined && Object.hasOwn(ARITIES, callee))
      calls.push({ callee: callee as Callee, node: node as ts.CallExpression });
    return true;
  });
  return calls;
}
