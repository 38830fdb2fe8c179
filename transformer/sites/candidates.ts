/** Finds the functions that a property may be, where it is picked from several at run time. */
import type * as ts from "typescript";
import type { Compiler } from "../compiler/compiler.js";
import { symbolAt } from "../compiler/symbols.js";

/** What a variable or a callback's parameter takes its value from, unless it has a type of its own. */
function originOf({ ts }: Compiler, declaration: ts.Node): ts.Node | undefined {
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (!(ts.isVariableDeclaration(root) || ts.isParameter(root)) || root.type) return undefined;
  const { parent } = root.parent;
  if (ts.isParameter(root)) return ts.isCallExpression(parent) ? parent.expression : undefined;
  return ts.isForOfStatement(parent) ? parent.expression : root.initializer;
}

/** The members of each list, table and conditional that `expression` is drawn from. */
function alternativesOf(compiler: Compiler, expression: ts.Node): ts.Node[] {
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
    if (declaration) reach(originOf(compiler, declaration));
    else if (picked.length > 0) picked.forEach((member) => reach(member));
    else if (ts.isConditionalExpression(node))
      [node.whenTrue, node.whenFalse].forEach((arm) => reach(arm, true));
    else if (ts.isArrayLiteralExpression(node) || ts.isBinaryExpression(node))
      node.forEachChild((child) => reach(child, true));
    else if (ts.isCallExpression(node) && /^Object\.(?:values|entries)$/.test(node.expression.getText()))
      reach(node.arguments[0], true);
    else if (!ts.isFunctionLike(node) && !ts.isTypeNode(node)) node.forEachChild((child) => reach(child));
  }
  return alternatives;
}

/**
 * A function that `expression` may be, and whose parameters are not those of `signature`. Wrapped types are
 * assignable to each other, so the checker reads `[(x: u8) => ..., (x: i8) => ...]` as a list of the first kind.
 */
export function otherCandidate(
  compiler: Compiler,
  expression: ts.Node,
  signature: ts.Signature,
): ts.Node | undefined {
  const { ts, checker } = compiler;
  const typesOf = ({ parameters }: ts.Signature): ts.Type[] =>
    parameters.map((one) => checker.getTypeOfSymbol(one));
  const written = (type: ts.Type): string =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const own = typesOf(signature);
  return alternativesOf(compiler, expression).find((node) => {
    const type = checker.getTypeAtLocation(node);
    return type.getCallSignatures().some((other) => {
      const types = typesOf(other);
      const collapses = types.every((one, at) => at < own.length && checker.isTypeAssignableTo(own[at], one));

      return (
        !other.typeParameters &&
        other.declaration?.getSourceFile().isDeclarationFile === false &&
        collapses &&
        types.some((one, at) => one !== own[at] && written(one) !== written(own[at]))
      );
    });
  });
}
