import type * as ts from "typescript";
import type { TypeScript } from "../../compiler/compiler.js";

const HOISTED = ["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"];

/** Hoists `jest.mock(...)` and similar calls above the imports that they affect, as Jest's own transform does. */
export function hoistMocks(ts: TypeScript): ts.TransformerFactory<ts.SourceFile> {
  const importsGlobals = (node: ts.Node): node is ts.ImportDeclaration =>
    ts.isImportDeclaration(node) && (node.moduleSpecifier as ts.StringLiteral).text === "@jest/globals";

  /** The names under which the file imports the `jest` object from "@jest/globals", such as `j` or `globals.jest`. */
  const namesIn = (file: ts.SourceFile): string[] =>
    file.statements.filter(importsGlobals).flatMap(({ importClause }) => {
      const bindings = importClause?.namedBindings;
      if (bindings && ts.isNamespaceImport(bindings)) return `${bindings.name.text}.jest`;
      return (bindings?.elements ?? [])
        .filter(({ name, propertyName }) => (propertyName ?? name).text === "jest")
        .map(({ name }) => name.text);
    });

  const spelling = (node: ts.Expression): string | undefined =>
    ts.isPropertyAccessExpression(node)
      ? `${spelling(node.expression)}.${node.name.text}`
      : ts.isIdentifier(node)
        ? node.text
        : undefined;

  /**
   * Whether `node` is a `const` with literal values. These are hoisted too, since a mock's factory may read them as
   * soon as an import runs it.
   */
  const isConstant = (node: ts.Statement): boolean =>
    ts.isVariableStatement(node) &&
    (node.declarationList.flags & ts.NodeFlags.Const) !== 0 &&
    node.declarationList.declarations.every(
      ({ initializer }) => initializer && ts.isLiteralExpression(initializer),
    );

  return (context) => (file) => {
    if (!file.text.includes("jest")) return file;
    const names = ["jest", ...namesIn(file)];
    const isMock = (node: ts.Expression): boolean =>
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      HOISTED.includes(node.expression.name.text) &&
      (names.includes(spelling(node.expression.expression) ?? "") || isMock(node.expression.expression));
    const rank = (node: ts.Statement): number => {
      if (!ts.isExpressionStatement(node)) return importsGlobals(node) || isConstant(node) ? 1 : 3;
      return ts.isStringLiteral(node.expression) ? 0 : isMock(node.expression) ? 2 : 3;
    };
    const hoisted = ({ statements }: ts.SourceFile | ts.Block): readonly ts.Statement[] =>
      statements.some((node) => rank(node) === 2)
        ? statements.toSorted((a, b) => rank(a) - rank(b))
        : statements;
    const visit = (node: ts.Node): ts.Node => {
      const visited = ts.visitEachChild(node, visit, context);
      return ts.isBlock(visited) ? context.factory.updateBlock(visited, hoisted(visited)) : visited;
    };
    const visited = ts.visitEachChild(file, visit, context);
    return context.factory.updateSourceFile(visited, hoisted(visited));
  };
}
