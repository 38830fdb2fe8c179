import type * as ts from "typescript";
import type { TypeScript } from "../compiler/compiler.js";
import { tableFor, type Rewrite } from "./rewrite.js";

/** Carries out a rewrite on a syntax tree, for hosts where TypeScript writes the output and its source map. */
export function applyToSyntax(
  ts: TypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  rewrite: Rewrite,
  isModule: boolean,
): ts.SourceFile {
  const { factory } = context;
  // The printer writes an identifier's text as it is, which spares building a tree only to print it.
  const verbatim = (code: string): ts.Expression => factory.createIdentifier(code);
  const calls = new Map(rewrite.calls.map((call) => [call.end, call.added]));
  const visit = (node: ts.Node): ts.Node => {
    if (node.pos >= 0 && !rewrite.calls.some(({ end }) => end > node.pos && end <= node.end)) return node;
    const visited = ts.visitEachChild(node, visit, context);
    const added = calls.get(ts.getOriginalNode(node).end);
    if (added === undefined || !ts.isCallExpression(visited)) return visited;
    return factory.updateCallExpression(visited, visited.expression, visited.typeArguments, [
      ...visited.arguments,
      ...added.map(verbatim),
    ]);
  };
  const imports = rewrite.imports.map(({ specifier, name }) => {
    const clause =
      name === undefined
        ? undefined
        : factory.createImportClause(
            false,
            undefined,
            factory.createNamespaceImport(factory.createIdentifier(name)),
          );
    return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier));
  });
  const statements = file.statements.map((statement) => visit(statement) as ts.Statement);
  const table =
    rewrite.table === "" ? [] : [factory.createExpressionStatement(verbatim(tableFor(rewrite, isModule)))];
  const after = file.statements.findLastIndex(({ end }) => end <= rewrite.importsEnd) + 1;
  return factory.updateSourceFile(
    file,
    ts.setTextRange(
      factory.createNodeArray([...statements.toSpliced(after, 0, ...imports), ...table]),
      file.statements,
    ),
  );
}
