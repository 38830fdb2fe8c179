/** Which code an export can reach. The unit is a top-level statement, or one variable of such a statement. */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant, memo } from "../../transformer/compiler/compiler.js";
import { symbolAt } from "../../transformer/compiler/symbols.js";
import { hash } from "../../transformer/program/files.js";
import type { Tree } from "./tree.js";

interface Unit {
  /** A hash of what it does. Layout, comments and types have no part in it. One that is only a type has none. */
  meaning: string | undefined;
  uses: ts.Node[];
}

export class CodeGraph {
  private readonly units = new Map<ts.Node, Unit>();
  private readonly imports = new Map<ts.SourceFile, ts.SourceFile[]>();
  private readonly effects = new Map<ts.SourceFile, ts.Node[]>();

  constructor(
    readonly compiler: Compiler,
    private readonly tree: Tree,
  ) {}

  unitsIn(file: ts.SourceFile): ts.Node[] {
    const { ts } = this.compiler;
    return file.statements.flatMap((node): readonly ts.Node[] =>
      ts.isVariableStatement(node) ? node.declarationList.declarations : [node],
    );
  }

  private unitsAround(declaration: ts.Node): ts.Node[] {
    const { ts } = this.compiler;
    const file = declaration.getSourceFile();
    if (!this.tree.isOwn(file.fileName) || file.isDeclarationFile) return [];
    // A module that is used as a value may be asked for anything that it exports.
    if (declaration === file) return [file, ...this.importsOf(file)].flatMap((one) => this.unitsIn(one));
    const isUnit = (node: ts.Node): boolean =>
      node.parent === file ||
      (ts.isVariableDeclaration(node) &&
        node.parent.parent.parent === file &&
        ts.isVariableStatement(node.parent.parent));
    return [ts.findAncestor(declaration, isUnit) ?? []].flat();
  }

  /** The specifier of an import, a re-export, a `require` or an `import()`. */
  private specifierOf(node: ts.Node): string | undefined {
    const { ts } = this.compiler;
    const { parent } = node;
    if (!ts.isStringLiteralLike(node)) return undefined;
    const isLoaded = ts.isCallExpression(parent) && /^(?:require|import)$/.test(parent.expression.getText());
    const isTyped =
      (parent as ts.ImportDeclaration).importClause?.isTypeOnly ||
      (parent as ts.ExportDeclaration).isTypeOnly;
    return isLoaded ||
      ts.isExternalModuleReference(parent) ||
      ((parent as ts.ImportDeclaration).moduleSpecifier === node && !isTyped)
      ? node.text
      : undefined;
  }

  private fileAt(specifier: string, importer: ts.SourceFile): ts.SourceFile | undefined {
    const name = this.tree.resolve(specifier, importer.fileName, "code");
    return name && this.tree.isOwn(name) ? this.compiler.program.getSourceFile(name) : undefined;
  }

  /** The side's own files that loading `file` loads, by any route. */
  importsOf(file: ts.SourceFile): ts.SourceFile[] {
    const direct = (one: ts.SourceFile): ts.SourceFile[] =>
      memo(this.imports, one, () =>
        this.compiler.ts
          .preProcessFile(one.text, true, true)
          .importedFiles.flatMap(({ fileName }) => this.fileAt(fileName, one) ?? []),
      );
    const reached = new Set(direct(file));
    for (const one of reached) for (const next of direct(one)) reached.add(next);
    return [...reached];
  }

  /** Its statements that run for their effect, such as one that adds to a table. Any export may rest on those. */
  private effectsIn(file: ts.SourceFile): ts.Node[] {
    const { ts } = this.compiler;
    const isEffect = (node: ts.Statement): boolean =>
      ts.isExpressionStatement(node)
        ? !/^(?:["']|(?:module\.)?exports\b|Object\.defineProperty\(exports)/.test(node.getText())
        : ts.isIterationStatement(node, true) ||
          ts.isIfStatement(node) ||
          ts.isTryStatement(node) ||
          ts.isBlock(node) ||
          ts.isSwitchStatement(node);
    return memo(this.effects, file, () => file.statements.filter(isEffect));
  }

  /** What a name stands for. A member has that only if it is a module's. */
  private symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    const { ts, checker } = this.compiler;
    const { parent } = name;
    if (ts.isShorthandPropertyAssignment(parent)) {
      const symbol = checker.getShorthandAssignmentValueSymbol(parent);
      return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    }
    if (
      (parent as ts.NamedDeclaration).name === name &&
      !ts.isExportSpecifier(parent) &&
      !ts.isPropertyAccessExpression(parent)
    )
      return undefined;
    if (!ts.isPropertyAccessExpression(parent)) return symbolAt(this.compiler, name);
    const isName = ts.isIdentifier(parent.expression);
    const owner = isName ? symbolAt(this.compiler, parent.expression) : undefined;
    const isModule =
      owner?.declarations?.some(ts.isSourceFile) || (isName && parent.expression.getText() === "exports");
    const member = isModule ? symbolAt(this.compiler, parent.name) : undefined;
    return parent.name === name ? member : member?.declarations ? undefined : owner;
  }

  private read(root: ts.Node): Unit {
    const { ts } = this.compiler;
    return memo(this.units, root, () => {
      const [words, uses] = [[] as unknown[], new Set<ts.Node>()];
      const use = (declarations: readonly ts.Node[] = []): void =>
        declarations.forEach((one) => this.unitsAround(one).forEach((unit) => uses.add(unit)));
      const isType = (node: ts.Node): boolean =>
        (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
        ts.isTypeParameterDeclaration(node) ||
        ts.isInterfaceDeclaration(node) ||
        ts.isTypeAliasDeclaration(node);
      const visit = (node: ts.Node): void => {
        // A class that a parameter's type names is run too, to make the arguments.
        if (isType(node))
          return forEachDescendant(
            node,
            (part) => void (ts.isIdentifier(part) && use(this.symbolOf(part)?.declarations)),
          );
        if (ts.isModifier(node) && !/^(?:async|static|accessor)$/.test(node.getText())) return;
        const isWrapper =
          ts.isParenthesizedExpression(node) ||
          ts.isAssertionExpression(node) ||
          ts.isNonNullExpression(node) ||
          ts.isSatisfiesExpression(node);
        const specifier = this.specifierOf(node);
        const loaded = specifier === undefined ? undefined : this.fileAt(specifier, root.getSourceFile());
        if (!isWrapper)
          words.push(
            node.kind,
            loaded ? "" : (node as ts.Identifier).text,
            (node as ts.PrefixUnaryExpression).operator,
          );
        if (loaded && ts.isCallExpression(node.parent)) use([loaded]);
        const symbol = ts.isIdentifier(node) ? this.symbolOf(node) : undefined;
        use(symbol?.declarations);
        // The same name may now be imported from elsewhere.
        if (symbol) words.push(this.originOf(node as ts.Identifier, symbol));
        node.forEachChild(visit);
        if (!isWrapper) words.push(";");
      };
      const isIdle =
        ts.isImportDeclaration(root) ||
        ts.isExportDeclaration(root) ||
        (ts.isFunctionDeclaration(root) && !root.body);
      if (!ts.isImportDeclaration(root)) visit(root);
      return { meaning: isIdle || words.length === 0 ? undefined : hash(words.join()), uses: [...uses] };
    });
  }

  /** For a name that is imported: what it is called where it comes from, and which dependency that is. */
  private originOf(name: ts.Identifier, symbol: ts.Symbol): string {
    const { ts, checker } = this.compiler;
    const [own] = symbol.declarations ?? [];
    if (own && this.tree.isOwn(own.getSourceFile().fileName)) return ts.isSourceFile(own) ? "" : symbol.name;
    const [local] = checker.getSymbolAtLocation(name)?.declarations ?? [];
    const from = (
      ts.findAncestor(local, ts.isImportDeclaration)?.moduleSpecifier as ts.StringLiteral | undefined
    )?.text;
    return from
      ? `${local.getText()} ${this.tree.resolve(from, local.getSourceFile().fileName, "code") ?? from}`
      : "";
  }

  meaningOf(unit: ts.Node): string | undefined {
    return this.read(unit).meaning;
  }

  /** The units that an export of `file` reaches, nearest first. With no declaration to start from, that is all of them. */
  reachedFrom(symbol: ts.Symbol | undefined, file: ts.SourceFile): ts.Node[] {
    const starts = (symbol?.declarations?.length ? symbol.declarations : [file]).flatMap((one) =>
      this.unitsAround(one),
    );
    const reached = new Set(starts);
    const follow = (): void =>
      reached.forEach((unit) => this.read(unit).uses.forEach((used) => reached.add(used)));
    follow();
    const home = starts[0]?.getSourceFile() ?? file;
    for (const one of [home, ...this.importsOf(home)])
      for (const effect of this.effectsIn(one)) reached.add(effect);
    follow();
    return [...reached].filter((unit) => this.meaningOf(unit) !== undefined);
  }
}
