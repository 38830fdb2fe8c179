/** Computes digests of the JavaScript that the compiler emits. Layout and comments do not affect a digest. */
import type * as ts from "typescript";
import type { TypeScript } from "../../../transformer/compiler/compiler.js";
import { type Dialect, emit } from "../../../transformer/hosts/transpile.js";
import { hash, SOURCE } from "../../../transformer/program/files.js";

const MARK = "__arbitypeStatement";
/**
 * The tokens that a digest ignores: punctuation that adds nothing to the syntax tree's shape, and `export`, which does
 * not affect behaviour.
 */
const IDLE_TOKENS = /^(?:[(),;]|export)$/;

/**
 * Hashes the tokens of `nodes` together with their tree structure. Nodes for which `skips` returns true are left out.
 */
export function digestOf(
  ts: TypeScript,
  nodes: readonly ts.Node[],
  skips?: (node: ts.Node) => boolean,
): string {
  const words: unknown[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node) || ts.isEmptyStatement(node) || skips?.(node)) return;
    // Ignore parentheses, which the tree implies, unless they end an optional chain, as in `(a?.b).c`.
    if (ts.isParenthesizedExpression(node) && !ts.isOptionalChain(node.expression))
      return visit(node.expression);
    if (ts.isStringLiteral(node) || ts.isNumericLiteral(node)) return void words.push(node.kind, node.text);
    const children = node.getChildren();
    if (children.length === 0) {
      const isOperator = ts.isForStatement(node.parent) || ts.isBinaryExpression(node.parent);
      const text = node.getText();
      const isIdle =
        (IDLE_TOKENS.test(text) && ts.isToken(node) && !ts.isJsxText(node) && !isOperator) || text === "";
      return void (isIdle && !ts.isOmittedExpression(node) ? undefined : words.push(text));
    }
    const isList = node.kind === ts.SyntaxKind.SyntaxList;
    if (!isList) words.push(node.kind);
    children.forEach(visit);
    if (!isList) words.push(null);
  };
  nodes.forEach(visit);
  return hash(JSON.stringify(words));
}

/** The statements that the compiler emits for each statement of `file`. */
function emittedStatements(
  ts: TypeScript,
  file: ts.SourceFile,
  options: ts.CompilerOptions,
): ts.Statement[][] {
  if (!SOURCE.test(file.fileName)) return file.statements.map((statement) => [statement]);
  const marked = file.statements.map((one) => `${MARK};${one.getText()}\n;`).join("");
  const dialect: Dialect = {
    name: "digest",
    module: "ESNext",
    options: { target: ts.ScriptTarget.ESNext, sourceMap: false, removeComments: true },
  };
  const { outputText } = emit(file.fileName, marked, options, dialect);
  const groups: ts.Statement[][] = [];
  for (const statement of ts.createSourceFile("emitted.js", outputText, ts.ScriptTarget.Latest, true)
    .statements) {
    if (statement.getText() === `${MARK};`) groups.push([]);
    else if (!ts.isEmptyStatement(statement)) groups.at(-1)?.push(statement);
  }
  return groups;
}

/** Whether a statement only imports or exports names, as `import { a } from "./a"` and `export default limits` do. */
export function isLink(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause !== undefined;
  return ts.isExportDeclaration(node) || (ts.isExportAssignment(node) && ts.isIdentifier(node.expression));
}

/** Maps each top-level statement or variable of `file` to its digest. Those that emit no code are left out. */
export function digestsIn(
  ts: TypeScript,
  file: ts.SourceFile,
  options: ts.CompilerOptions,
): Map<ts.Node, string> {
  const digests = new Map<ts.Node, string>();
  const groups = emittedStatements(ts, file, options);
  for (const [at, statement] of file.statements.entries()) {
    const emitted = groups[at].filter((one) => !isLink(ts, one));
    if (emitted.length === 0) continue;
    if (!ts.isVariableStatement(statement)) {
      digests.set(statement, digestOf(ts, emitted));
      continue;
    }
    // In `const a = 1, b = 2`, each variable gets its own digest. If the compiler emitted anything but a single
    // variable statement, every variable gets the digest of all that it emitted for the statement.
    const [only] = emitted;
    const list = emitted.length === 1 && ts.isVariableStatement(only) ? only.declarationList : undefined;
    statement.declarationList.declarations.forEach((variable, position) => {
      const own = list?.declarations[position];
      const keyword = (list?.flags ?? 0) & ts.NodeFlags.BlockScoped;
      digests.set(variable, own ? keyword + digestOf(ts, [own]) : digestOf(ts, emitted));
    });
  }
  return digests;
}
