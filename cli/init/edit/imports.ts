import { ts } from "ts-morph";
import { type Document, UnsafeEdit } from "./document.js";
import { assigned } from "./resolve.js";

/** Returns the local name of `module`'s default export in the file. Adds the import if it is missing. */
export function importDefault(document: Document, module: string, preferred: string): string {
  const { source, text } = document;
  const imports = source.statements.filter((statement) => loaded(statement) !== undefined);
  const existing = imports.find((statement) => loaded(statement) === module)?.getText() ?? "";
  const bound = /^(?:import|const|let|var)\s+(?:\{\s*default(?:\s+as|:)\s*)?([\w$]+)/.exec(existing);
  if (bound) return bound[1];

  let name = preferred;
  while (mentions(source, name)) name += "Plugin";
  const commonJs = assigned(source, (target) => target.getText() === "module.exports");
  const from = document.quote(module);
  const last = imports.findLast((statement, index) => ts.isImportDeclaration(statement) || index === 0);
  const semicolon = (last ?? source.statements[0]).getText().endsWith(";") ? ";" : "";
  const line = `${commonJs ? `const ${name} = require(${from}).default` : `import ${name} from ${from}`}${semicolon}`;
  if (last) {
    const at = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
    document.splice(at, at, `\n${line}`);
  } else {
    // Insert below a licence or "use strict", but above a JSDoc type that belongs to the first statement.
    const first = source.statements.find((statement) => !/^["']use /.test(statement.getText()))!;
    const at = first.getStart(source, true);
    document.splice(at, at, `${line}\n\n`);
  }
  return name;
}

function loaded(statement: ts.Statement): string | undefined {
  if (ts.isImportDeclaration(statement)) return (statement.moduleSpecifier as ts.StringLiteral).text;
  return /^(?:const|let|var)\s[^=]+=\s*require\(["'](.+?)["']\)/.exec(statement.getText())?.[1];
}

function mentions(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node)
    ? node.text === name
    : !!ts.forEachChild(node, (child) => mentions(child, name));
}

/** Wraps the file's export in a call, as in `export default name(config)`, and imports `name` from `module`. */
export function wrapExport(document: Document, module: string, name: string): void {
  const { source } = document;
  const statement = source.statements.find(ts.isExportAssignment);
  const exported =
    statement?.expression ?? assigned(source, (target) => target.getText() === "module.exports");
  if (exported === undefined) throw new UnsafeEdit("it does not export an expression");
  const from = document.quote(module);
  const isModule = statement !== undefined && !statement.isExportEquals;
  document.replace(exported, `${isModule ? name : `require(${from}).${name}`}(${exported.getText()})`);
  if (!isModule) return;
  const last = source.statements.findLast(ts.isImportDeclaration);
  const line = `import { ${name} } from ${from}${statement.getText().endsWith(";") ? ";" : ""}`;
  const at = last && last.end < statement.end ? last.end : source.statements[0].getStart(source, true);
  document.splice(at, at, at === last?.end ? `\n${line}` : `${line}\n\n`);
}
