import type * as ts from "typescript";
import type { TypeScript } from "../compiler/compiler.js";
import { PROBE, type Probe, probeDeclaration, tableFor, type Rewrite } from "./rewrite.js";

/**
 * Whether the target is ES2015 or later. For ES5 the compiler may rename a variable, but it would miss the uses in a
 * probe, which is inserted as raw text.
 */
function keepsNames(ts: TypeScript, { target, module = 0 }: ts.CompilerOptions): boolean {
  if (target !== undefined) return target >= ts.ScriptTarget.ES2015;
  return parseInt(ts.version) >= 6 || (module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext);
}

/**
 * Returns a function that adds probes to `node`. That function picks the probes by the position of `original`, which is
 * the same node before it was transformed.
 */
function probing(
  ts: TypeScript,
  factory: ts.NodeFactory,
  file: ts.SourceFile,
  probes: readonly Probe[],
): (node: ts.Node, original: ts.Node) => ts.Node {
  const verbatim = factory.createIdentifier;
  const withStatements = (
    statements: ts.NodeArray<ts.Statement>,
    starts: readonly number[],
  ): ts.Statement[] =>
    starts.flatMap((start, at) => [
      ...probes
        .filter((probe) => probe.form === "statement" && probe.start === start)
        .map(({ code }) => factory.createExpressionStatement(verbatim(code))),
      ...statements.slice(at, at + 1),
    ]);
  const around = (inner: ts.Expression, { form, code }: Probe): ts.Expression =>
    form === "value"
      ? factory.createCallExpression(verbatim(PROBE), undefined, [verbatim(code), inner])
      : form === "after"
        ? factory.createComma(inner, verbatim(code))
        : factory.createParenthesizedExpression(factory.createComma(verbatim(code), inner));
  return (node, original) => {
    if (original.pos < 0) return node;
    if (ts.isBlock(node) || ts.isCaseOrDefaultClause(node)) {
      const { statements } = original as ts.Block;
      const all = withStatements(node.statements, [statements.pos, ...statements.map(({ end }) => end)]);
      if (all.length === node.statements.length) return node;
      if (ts.isBlock(node)) return factory.updateBlock(node, all);
      return ts.isCaseClause(node)
        ? factory.updateCaseClause(node, node.expression, all)
        : factory.updateDefaultClause(node, all);
    }
    if (!ts.isExpression(node)) return node;
    return probes
      .filter(
        ({ form, start, end }) =>
          form !== "statement" && end === original.end && start === original.getStart(file),
      )
      .reduce(around, node);
  };
}

/** Carries out a rewrite on a syntax tree, for hosts where TypeScript writes the output and its source map. */
export function applyToSyntax(
  ts: TypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  rewrite: Rewrite,
  isModule: boolean,
): ts.SourceFile {
  const { factory } = context;
  // Passes code off as an identifier. The printer emits its text unchanged, so there is no need to build a tree.
  const verbatim = (code: string): ts.Expression => factory.createIdentifier(code);
  const calls = new Map(rewrite.calls.map((call) => [call.end, call.added]));
  const hasProbes = keepsNames(ts, context.getCompilerOptions());
  const probes = hasProbes ? rewrite.probes : [];
  const withProbes = probing(ts, factory, file, probes);
  const ends = [...rewrite.calls, ...probes].map(({ end }) => end);
  const visit = (node: ts.Node): ts.Node => {
    if (node.pos >= 0 && !ends.some((end) => end > node.pos && end <= node.end)) return node;
    return withProbes(withArguments(node), ts.getOriginalNode(node));
  };
  const withArguments = (node: ts.Node): ts.Node => {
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
  const code = probeDeclaration(rewrite, hasProbes ? "untyped" : "left out") + tableFor(rewrite, isModule);
  const table = code === "" ? [] : [factory.createExpressionStatement(verbatim(code))];
  const after = file.statements.findLastIndex(({ end }) => end <= rewrite.importsEnd) + 1;
  return factory.updateSourceFile(
    file,
    ts.setTextRange(
      factory.createNodeArray([...statements.toSpliced(after, 0, ...imports), ...table]),
      file.statements,
    ),
  );
}
