import path from "node:path";
import type * as ts from "typescript";
import { CompileError, isInstalled, memo, type Compiler } from "../compiler/compiler.js";
import { sourceNameOf } from "../compiler/internals.js";
import type { Link } from "../derive/drafts/link.js";
import type { Reach } from "../sites/reach.js";
import { member } from "./code.js";

/** How a link is reached: from a module's exports, or from a name in the file itself. */
export interface Access {
  /** The module and the specifier that names it. */
  from?: { file: ts.SourceFile; specifier: string };
  names: string[];
  /** The declaration of the first name, for a name that is in scope only in part of the file. */
  local?: ts.NamedDeclaration;
}

export interface AddedImport {
  specifier: string;
  /** The name of its namespace. An import without one is there for its `register` calls. */
  name?: string;
}

/** Names the user's values from one file. An import that is used only as a type is elided, so it adds its own. */
export class Linker {
  private readonly namespaces = new Map<string, string | undefined>();

  constructor(
    private readonly compiler: Compiler,
    private readonly reach: Reach,
    private readonly file: ts.SourceFile,
    /** The output is run in place of the sources, so imports keep their extensions. */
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

  /** Makes sure that `file` has run first. */
  load(file: ts.SourceFile): void {
    if (file !== this.file) memo(this.namespaces, this.relative(file), () => undefined);
  }

  private exportName(module: ts.Symbol | undefined, symbol: ts.Symbol | undefined): string | undefined {
    const { ts, checker } = this.compiler;
    const isValue = (one: ts.Symbol): boolean =>
      // As with `const S` beside `export type S`.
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
    // The variable of a loop belongs to the loop, and any other to what holds its statement.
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

  /** An expression for `link`. A local one is valid at `site` alone. */
  name({ target, from }: Link, site?: ts.Node): string {
    if (typeof target === "string") return from ? this.namespaceOf(from) + member(target) : target;
    const { ts } = this.compiler;
    const access = this.access(target);
    const value = this.expression(access, site);
    // A static factory may say `new this()`.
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
