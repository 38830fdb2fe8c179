import { ts } from "ts-morph";
import { UnsafeEdit } from "./document.js";

/** Unwraps parentheses and type assertions, and follows variables of the same file to their initial values. */
export function resolve(node: ts.Expression, seen = new Set<ts.Node>()): ts.Expression {
  if (seen.has(node)) return node;
  seen.add(node);
  if (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  ) {
    return resolve(node.expression, seen);
  }
  const value = ts.isIdentifier(node) && initialValue(node);
  return value ? resolve(value, seen) : node;
}

/** Returns a variable's initialiser, or `undefined` if the variable is reassigned or its declaration is not found. */
function initialValue(name: ts.Identifier): ts.Expression | undefined {
  if (assigned(name.getSourceFile(), (target) => target.getText() === name.text)) return undefined;
  for (let scope: ts.Node | undefined = name.parent; scope; scope = scope.parent) {
    if (ts.isFunctionLike(scope) && scope.parameters.some((p) => p.name.getText() === name.text)) break;
    if (!ts.isBlock(scope) && !ts.isSourceFile(scope)) continue;
    const found = scope.statements
      .flatMap((statement) =>
        ts.isVariableStatement(statement) ? statement.declarationList.declarations : [],
      )
      .find((declaration) => declaration.name.getText() === name.text);
    if (found) return found.initializer;
  }
  return undefined;
}

/** The right side of the first assignment whose left side passes a test. */
export function assigned(node: ts.Node, test: (target: ts.Expression) => boolean): ts.Expression | undefined {
  if (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    test(node.left)
  ) {
    return node.right;
  }
  return ts.forEachChild(node, (child) => assigned(child, test));
}

function exportOf(source: ts.SourceFile): ts.Expression | ts.FunctionDeclaration | undefined {
  const [first] = source.statements;
  const isDefault = (node: ts.Declaration): boolean =>
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Default) !== 0;
  return source.flags & ts.NodeFlags.JsonFile
    ? (first as ts.ExpressionStatement | undefined)?.expression
    : (source.statements.find(ts.isExportAssignment)?.expression ??
        source.statements.filter(ts.isFunctionDeclaration).find(isDefault) ??
        assigned(source, (target) => target.getText() === "module.exports"));
}

/**
 * Returns the items of the array that a file exports, perhaps through a call such as `defineWorkspace`. Returns
 * `undefined` if the file exports an object, and throws for anything else.
 */
export function exportedList(source: ts.SourceFile): readonly ts.Expression[] | undefined {
  const exported = exportOf(source);
  let list = exported && !ts.isFunctionDeclaration(exported) ? resolve(exported) : undefined;
  if (list && ts.isCallExpression(list)) list = list.arguments[0] && resolve(list.arguments[0]);
  if (list && ts.isArrayLiteralExpression(list)) return list.elements;
  if (list && ts.isObjectLiteralExpression(list)) return undefined;
  throw new UnsafeEdit("its list is not written out in the file");
}

/** Returns the object literals that a configuration file may export, such as both arms of `ci ? {...} : {...}`. */
export function exportedObjects(source: ts.SourceFile): ts.ObjectLiteralExpression[] {
  const exported = exportOf(source);
  const objects = exported && objectsOf(exported);
  if (!objects) throw new UnsafeEdit("its configuration is not an object written out in the file");
  return [...new Set(objects)];
}

/** Returns the object literals that an expression may evaluate to, or `undefined` if any branch is something else. */
export function objectsOf(
  written: ts.Expression | ts.FunctionDeclaration,
  path: ts.Node[] = [],
): ts.ObjectLiteralExpression[] | undefined {
  const node = ts.isFunctionDeclaration(written) ? written : resolve(written);
  if (path.includes(node)) return undefined;
  const next = (inner: ts.Expression): ts.ObjectLiteralExpression[] | undefined =>
    objectsOf(inner, [...path, node]);
  const all = (branches: readonly ts.Expression[]): ts.ObjectLiteralExpression[] | undefined => {
    const found = branches.map(next);
    return found.length > 0 && found.every((objects) => objects !== undefined) ? found.flat() : undefined;
  };
  if (ts.isObjectLiteralExpression(node)) return [node];
  if (ts.isConditionalExpression(node)) return all([node.whenTrue, node.whenFalse]);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node)) {
    return node.body && all(ts.isBlock(node.body) ? returned(node.body) : [node.body]);
  }
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression.getText();
  if (/\bdefine\w*(Config|Project)$/.test(callee)) return all(node.arguments);
  if (/\bwithArbitype$/.test(callee)) return all(node.arguments.slice(0, 1));
  // `mergeConfig` concatenates arrays, so it is enough to edit either argument.
  return /\bmergeConfig$/.test(callee) ? node.arguments.map(next).findLast(Boolean) : undefined;
}

function returned(node: ts.Node): ts.Expression[] {
  if (ts.isReturnStatement(node)) return node.expression ? [node.expression] : [];
  return ts.isFunctionLike(node) ? [] : node.getChildren().flatMap(returned);
}
