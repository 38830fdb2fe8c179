import path from "node:path";
import type * as ts from "typescript";
import { CompileError, isInstalled, memo, type Compiler } from "../compiler/compiler.js";
import { sourceNameOf } from "../compiler/internals.js";
import type { Link } from "../derive/drafts/link.js";
import type { Reach } from "../sites/reach.js";
import { member } from "./code.js";

/**
 * How generated code refers to a user's value, such as a class: through a module's exports, or by a name in the file
 * itself.
 */
export interface Access {
  /** The module to import, and the specifier to import it by. Absent if no import is needed. */
  from?: { file: ts.SourceFile; specifier: string };
  names: string[];
  /** The declaration of `names[0]`, if that name is in scope in only part of the file, such as inside a function. */
  local?: ts.NamedDeclaration;
}

export interface AddedImport {
  specifier: string;
  /** The `name` in `import * as name`. Without it, the module is imported only to run its `register` calls. */
  name?: string;
}

/**
 * Generates the expressions by which one file refers to the user's values, such as classes. It adds its own imports,
 * since the compiler removes an existing import that is used only as a type.
 */
export class Linker {
  private readonly namespaces = new Map<string, string | undefined>();

  constructor(
    private readonly compiler: Compiler,
    private readonly reach: Reach,
    private readonly file: ts.SourceFile,
    /**
     * True if the compiled code runs under the source files' paths, and not from an output folder. Added imports then
     * keep their TypeScript extensions.
     */
    private readonly runsSources: boolean,
  ) {}

  get imports(): AddedImport[] {
    return [...this.namespaces].map(([specifier, name]) => ({ specifier, name }));
  }

  private relative(target: ts.SourceFile): string {
    // A referenced project is read from its declarations, but imported by the paths of its sources.
    const [fileName, { isDeclarationFile }] = [sourceNameOf(target), target];
    const relative = path.relative(path.dirname(this.file.fileName), fileName).split(path.sep).join("/");
    const keepsJsx =
      fileName.endsWith("x") &&
      this.compiler.program.getCompilerOptions().jsx === this.compiler.ts.JsxEmit.Preserve;
    const runnable =
      this.runsSources && !isDeclarationFile
        ? relative
        : relative.replace(/(?:\.d)?\.([cm]?)tsx?$/, keepsJsx ? ".jsx" : ".$1js");
    return runnable.startsWith("../") ? runnable : `./${runnable}`;
  }

  /** Adds an import of `file`, so that it runs before the file being rewritten. */
  load(file: ts.SourceFile): void {
    if (file !== this.file) memo(this.namespaces, this.relative(file), () => undefined);
  }

  private exportName(module: ts.Symbol | undefined, symbol: ts.Symbol | undefined): string | undefined {
    const { ts, checker } = this.compiler;
    const isValue = (one: ts.Symbol): boolean =>
      // Rejects an export that is only a type, such as `export type S` next to a `const S` that is not exported.
      (one.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias)) !== 0 &&
      !one.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    const resolve = (one: ts.Symbol): ts.Symbol =>
      one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : checker.getExportSymbolOfSymbol(one);
    return (
      module &&
      symbol &&
      checker.getExportsOfModule(module).find((one) => resolve(one) === resolve(symbol) && isValue(one))?.name
    );
  }

  /** The class, enum or namespace that `declaration` is a member of. */
  private ownerOf(declaration: ts.NamedDeclaration, holder: ts.Node): ts.NamedDeclaration | undefined {
    const { ts } = this.compiler;
    if (ts.isClassLike(holder) || ts.isEnumDeclaration(holder))
      return ts.isVariableDeclaration(holder.parent) ? holder.parent : holder;
    const isExported =
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export ||
      declaration.getSourceFile().isDeclarationFile;
    const namespace = ts.isModuleBlock(holder) && isExported ? holder.parent : holder;
    return ts.isModuleDeclaration(namespace) && ts.isIdentifier(namespace.name) ? namespace : undefined;
  }

  access(declaration: ts.NamedDeclaration): Access {
    const { ts } = this.compiler;
    const name =
      declaration.name && ts.isStringLiteral(declaration.name)
        ? declaration.name.text
        : declaration.name?.getText();
    // `holder` is the node that scopes the declaration: the loop for a loop variable, or else the statement's parent.
    const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    const holder =
      statement === declaration || ts.isVariableStatement(statement) ? statement.parent : statement;
    const owner = this.ownerOf(declaration, holder);
    if (owner && name) {
      const outer = this.access(owner);
      return { ...outer, names: [...outer.names, name] };
    }
    const home = declaration.getSourceFile();
    if (name && (home === this.file || !ts.isExternalModule(home)))
      return { names: [name], local: ts.isSourceFile(holder) ? undefined : declaration };
    return this.imported(declaration, name);
  }

  private imported(declaration: ts.NamedDeclaration, name = "default"): Access {
    const { ts, checker } = this.compiler;
    const home = declaration.getSourceFile();
    const symbol = declaration.name
      ? checker.getSymbolAtLocation(declaration.name)
      : ts.isExportAssignment(declaration)
        ? checker.getSymbolAtLocation(home)?.exports?.get(ts.InternalSymbolName.Default)
        : checker.getTypeAtLocation(declaration).symbol;
    // A package is imported by a name that the project already uses for it, and a file of the project by its path.
    const packages = home.isDeclarationFile ? this.reach.packagesFrom(this.file, home) : [];
    const own = isInstalled(home)
      ? []
      : [{ file: home, specifier: this.relative(home), module: checker.getSymbolAtLocation(home) }];
    for (const imports of [packages, own]) {
      for (const { module, ...from } of imports) {
        const exported = this.exportName(module, symbol);
        if (exported) return { from, names: [exported] };
      }
    }
    throw new CompileError(
      `\`${name}\` is needed to make this value, but is not exported from ${path.basename(home.fileName)}.\n  Export it, or give the type a strategy with \`register\`.`,
    );
  }

  isLocal({ target }: Link): boolean {
    return typeof target !== "string" && this.access(target).local !== undefined;
  }

  /**
   * Returns code that refers to a user's value, such as a class. If the value is declared in an inner scope, the code
   * is valid only at the node `site`.
   */
  name({ target, from }: Link, site?: ts.Node): string {
    if (typeof target === "string") return from ? this.namespaceOf(from) + member(target) : target;
    const { ts } = this.compiler;
    const access = this.access(target);
    const value = this.expression(access, site);
    // Binds a static factory method to its class, since it may call `new this()`.
    return ts.isMethodDeclaration(target)
      ? `${value}.bind(${this.expression({ ...access, names: access.names.slice(0, -1) }, site)})`
      : value;
  }

  private namespaceOf(specifier: string): string {
    const namespace = this.namespaces.get(specifier) ?? `__arbitype${this.namespaces.size}`;
    this.namespaces.set(specifier, namespace);
    return namespace;
  }

  private expression({ from, names, local }: Access, site: ts.Node | undefined): string {
    const { ts, checker } = this.compiler;
    if (from) return this.namespaceOf(from.specifier) + names.map(member).join("");
    const [first, ...rest] = names;
    if (
      local &&
      !checker.resolveName(first, site, ts.SymbolFlags.Value, false)?.declarations?.includes(local)
    ) {
      throw new CompileError(
        `\`${first}\` is needed to make this value, but is not in scope here.\n  Move it to the top level, or give the type a strategy with \`register\`.`,
      );
    }
    // CommonJS output turns an exported variable into a property of `exports`, and drops the variable.
    const isExportedVariable =
      !local &&
      ((checker.resolveName(first, this.file, ts.SymbolFlags.Value, false)?.flags ?? 0) &
        ts.SymbolFlags.Variable) !==
        0;
    return (
      (isExportedVariable ? `(typeof ${first}!=="undefined"?${first}:exports.${first})` : first) +
      rest.map(member).join("")
    );
  }
}
