/**
 * Avoids parsing everything behind a barrel. To find one name in a module with `export *`, the checker reads every
 * module that it re-exports. So a named import gets a view of the barrel with only the imported names, and only the
 * files that supply those names are read.
 */
import type * as ts from "typescript";
import { type Compiler, memo } from "../compiler/compiler.js";
import { declaredBy } from "../compiler/internals.js";
import type { Graph } from "./graph.js";
import { withExports } from "./internals.js";

/** The names that an import or a re-export takes, or `undefined` if it may need the whole module. */
function namesTaken({ ts }: Compiler, { parent }: ts.StringLiteralLike): string[] | undefined {
  const isPlainImport = ts.isImportDeclaration(parent) && !parent.importClause?.name;
  const list = isPlainImport
    ? parent.importClause?.namedBindings
    : (parent as ts.ExportDeclaration).exportClause;
  if (list === undefined || !(ts.isNamedImports(list) || ts.isNamedExports(list))) return undefined;
  return list.elements.map(({ propertyName, name }) => (propertyName ?? name).text);
}

export class Barrels {
  /** Maps a barrel, and then a name, to the targets of the barrel's `export *` statements that may export that name. */
  private readonly suppliers = new Map<string, Map<string, string[]>>();

  constructor(
    private readonly compiler: Compiler,
    private readonly graph: Graph,
  ) {}

  private suppliersIn(barrel: string): Map<string, string[]> {
    return memo(this.suppliers, barrel, () => {
      const byName = new Map<string, string[]>();
      const { ts, program } = this.compiler;
      const written = new Set(
        program
          .getSourceFile(barrel)
          ?.statements.flatMap((node) =>
            ts.isExportDeclaration(node) && !node.exportClause
              ? (node.moduleSpecifier as ts.StringLiteral).text
              : [],
          ),
      );
      for (const { specifier, target, isStar } of this.graph.edgesFrom(barrel)) {
        if (!isStar || !target || !written.has(specifier)) continue;
        for (const { names } of this.graph.closureOf([target], (edge) => edge.isStar === true))
          for (const name of names.split(" ")) memo(byName, name, () => []).push(target);
      }
      return byName;
    });
  }

  /**
   * Finds the symbol that `module` exports as `name`. Behind an `export *`, it parses only the files whose scans
   * suggest that they export the name.
   */
  private find(module: string, name: string, seen: Set<string>): ts.Symbol | undefined {
    const { ts, program, checker } = this.compiler;
    const file = seen.has(module) ? undefined : program.getSourceFile(module);
    const symbol = file && declaredBy(file);
    if (symbol === undefined) return undefined;
    seen.add(module);
    const own = checker.getMergedSymbol(symbol).exports?.get(ts.escapeLeadingUnderscores(name));
    if (own || name === "default") return own;
    for (const supplier of this.suppliersIn(module).get(name) ?? []) {
      const found = this.find(supplier, name, seen);
      if (found) return found;
    }
    return undefined;
  }

  /**
   * Returns a view of `barrel` with only the names that the imports of `specifiers` list, or `undefined` if those
   * imports need the real module.
   */
  viewOf(barrel: string, specifiers: readonly ts.StringLiteralLike[]): ts.SourceFile | undefined {
    const { ts, program } = this.compiler;
    if (specifiers.length === 0 || !this.graph.moduleAt(barrel)?.references.some(({ isStar }) => isStar))
      return undefined;
    const lists = specifiers.map((specifier) => namesTaken(this.compiler, specifier));
    if (lists.includes(undefined)) return undefined;
    const exports = new Map<string, ts.Symbol>();
    for (const name of lists.flatMap((names) => names ?? [])) {
      const symbol = this.find(barrel, name, new Set());
      if (symbol === undefined) return undefined;
      exports.set(ts.escapeLeadingUnderscores(name) as string, symbol);
    }
    return withExports(program.getSourceFile(barrel) as ts.SourceFile, exports);
  }
}
