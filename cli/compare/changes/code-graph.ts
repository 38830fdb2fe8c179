/**
 * Works out which code an export can reach. A unit of code is a top-level statement, or one variable that such a
 * statement declares.
 */
import type * as ts from "typescript";
import { type Compiler, forEachDescendant, memo } from "../../../transformer/compiler/compiler.js";
import { symbolAt } from "../../../transformer/compiler/symbols.js";
import { hashText } from "../../../runtime/commands.js";
import type { Tree } from "../tree.js";
import {
  hasFunction,
  isCalledDirectly,
  isEffect,
  isSelfContained,
  runsCode,
  startsEmpty,
  targetOf,
} from "./effects.js";
import { digestsIn, isLink } from "./emitted.js";

interface Unit {
  /** A hash of its emitted code and of what the names in it refer to. It is `undefined` if the unit emits no code. */
  meaning: number | undefined;
  /** The units that it runs or reads. */
  uses: ts.Node[];
  /** The units named in its parameter types. If one is a class, its code runs when the arguments are generated. */
  names: ts.Node[];
  /** The units in `uses` that it calls directly, rather than from a callback or a method. */
  calls: ts.Node[];
}

/** A unit that has a side effect when its module loads. */
interface Effect {
  unit: ts.Node;
  /**
   * The variables that it may write to, such as `rules` in `rules.push(check)`. An export that uses `rules` may then
   * run `check`.
   */
  fills: ts.Node[];
  /**
   * Empty unless the effect may change a global or a dependency, as `dayjs.extend(utc)` does. Such an effect can affect
   * any export, and this then lists the units that it runs or reads.
   */
  escapes: ts.Node[];
}

/** The code that an export can reach. */
export interface Reach {
  /** The units, nearest to the export first. They include the classes of its arguments. */
  units: ts.Node[];
  /**
   * A fingerprint of the code that the export runs and of the order in which that code loads. It leaves out code that
   * runs only to generate the arguments.
   */
  digest: string;
}

export class CodeGraph {
  private readonly units = new Map<ts.Node, Unit>();
  private readonly digests = new Map<ts.SourceFile, Map<ts.Node, string>>();
  private readonly imports = new Map<ts.SourceFile, ts.SourceFile[]>();
  private readonly loads = new Map<ts.SourceFile, ts.SourceFile[]>();
  private readonly effects = new Map<ts.SourceFile, Effect[]>();

  constructor(
    readonly compiler: Compiler,
    private readonly tree: Tree,
    /** Whether a file may differ between the sides. Only those files have to be emitted to get their digests. */
    readonly isEdited: (file: string) => boolean,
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
    // A module that is used as a value, as with `import * as`, exposes all its exports, so every unit counts.
    if (declaration === file) return this.loadedBy(file).flatMap((one) => this.unitsIn(one));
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

  /**
   * The side's own files that `file` imports, directly or indirectly, in the order in which they run. `file` is last.
   */
  loadedBy(file: ts.SourceFile): ts.SourceFile[] {
    const direct = (one: ts.SourceFile): ts.SourceFile[] =>
      memo(this.imports, one, () =>
        this.compiler.ts
          .preProcessFile(one.text, true, true)
          .importedFiles.flatMap(({ fileName }) => this.fileAt(fileName, one) ?? []),
      );
    return memo(this.loads, file, () => {
      const [entered, order] = [new Set<ts.SourceFile>(), [] as ts.SourceFile[]];
      const enter = (one: ts.SourceFile): void => {
        if (entered.has(one)) return;
        entered.add(one);
        direct(one).forEach(enter);
        order.push(one);
      };
      enter(file);
      return order;
    });
  }

  private effectOf(unit: ts.Node): Effect {
    const { ts } = this.compiler;
    const isData = (one: ts.Node): boolean => ts.isVariableDeclaration(one) && !hasFunction(one);
    const running = new Set([unit]);
    for (const one of running) for (const callee of this.read(one).calls) running.add(callee);
    const used = [...running].flatMap((one) => this.read(one).uses).filter((one) => one !== unit);
    const target = targetOf(ts, unit);
    const [declaration] = (target && this.symbolOf(target)?.declarations) ?? [];
    const [owner] = declaration ? this.unitsAround(declaration) : [];
    const isContained = !isEffect(ts, unit) || (owner && isSelfContained(ts, owner));
    const held = owner && ts.isVariableDeclaration(owner) ? this.read(owner).uses.filter(isData) : [];
    return {
      unit,
      fills: [...(owner ? [owner] : []), ...held, ...used.filter((one) => startsEmpty(ts, one))],
      escapes: isContained ? [] : [...running, ...used.filter(isData)],
    };
  }

  /**
   * Returns the effects of loading `file`. A declaration such as `const id = register("a")` may have a side effect too,
   * but analysing every declaration would be too slow, so declarations count only in edited files.
   */
  private effectsIn(file: ts.SourceFile): Effect[] {
    const { ts } = this.compiler;
    const test = this.isEdited(file.fileName) ? runsCode : isEffect;
    return memo(this.effects, file, () =>
      this.unitsIn(file).flatMap((unit) => (test(ts, unit) ? this.effectOf(unit) : [])),
    );
  }

  /** Returns the symbol that an identifier refers to. In `a.b`, `b` is resolved only if `a` is a module. */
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

  /**
   * Returns a hash of the JavaScript that `unit` compiles to, or `undefined` if there is none, as for a type. An
   * unedited file is the same on both sides, so there the file's name and the unit's position replace the hash.
   */
  codeOf(unit: ts.Node): string | undefined {
    const { ts } = this.compiler;
    const file = unit.getSourceFile();
    if (this.isEdited(file.fileName))
      return memo(this.digests, file, () =>
        digestsIn(ts, file, this.tree.configOf(file.fileName).options),
      ).get(unit);
    const isIdle =
      isLink(ts, unit) ||
      ts.isInterfaceDeclaration(unit) ||
      ts.isTypeAliasDeclaration(unit) ||
      (ts.isFunctionDeclaration(unit) && !unit.body);
    return isIdle ? undefined : `${file.fileName}:${unit.pos}`;
  }

  /** Whether `type` describes an input, as that of a parameter does. False for a cast, a variable or a return type. */
  private isOfInputs(type: ts.Node, root: ts.Node): boolean {
    const { ts } = this.compiler;
    const { parent } = type;
    return (
      type === root ||
      parent === root ||
      ts.isParameter(parent) ||
      ts.isTypeParameterDeclaration(type) ||
      ts.isPropertyDeclaration(parent)
    );
  }

  private read(root: ts.Node): Unit {
    const { ts } = this.compiler;
    return memo(this.units, root, () => {
      const [origins, uses, names] = [[] as string[], new Set<ts.Node>(), new Set<ts.Node>()];
      const calls = new Set<ts.Node>();
      const add = (units: Set<ts.Node>, declarations: readonly ts.Node[] = []): void =>
        declarations.forEach((one) => this.unitsAround(one).forEach((unit) => units.add(unit)));
      const isType = (node: ts.Node): boolean =>
        (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
        (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) ||
        ts.isTypeParameterDeclaration(node) ||
        ts.isInterfaceDeclaration(node) ||
        ts.isTypeAliasDeclaration(node);
      forEachDescendant(root, (node) => {
        if (isType(node)) {
          if (this.isOfInputs(node, root) && !(ts.isFunctionLike(node.parent) && node.parent.type === node))
            forEachDescendant(
              node,
              (part) => void (ts.isIdentifier(part) && add(names, this.symbolOf(part)?.declarations)),
            );
          return false;
        }
        const specifier = this.specifierOf(node);
        const loaded = specifier === undefined ? undefined : this.fileAt(specifier, root.getSourceFile());
        if (loaded && ts.isCallExpression(node.parent)) add(uses, [loaded]);
        const symbol = ts.isIdentifier(node) ? this.symbolOf(node) : undefined;
        add(uses, symbol?.declarations);
        if (symbol && isCalledDirectly(ts, node)) add(calls, symbol.declarations);
        // Hash what each name refers to as well. The text `round(x)` may be the same on both sides while `round` is
        // imported from a different module.
        const origin = symbol && this.originOf(node as ts.Identifier, symbol);
        return void (origin && origins.push(origin));
      });
      const code = this.codeOf(root);
      return {
        meaning: code === undefined ? code : hashText(code + origins.join()) >>> 0,
        uses: [...uses],
        names: [...names],
        calls: [...calls],
      };
    });
  }

  /**
   * Returns a string that identifies what a name refers to. For one of the side's own top-level declarations, that is
   * its digest. For an import of a dependency or an asset, it is the imported name and file, with a hash of the asset's
   * text if that was edited.
   */
  private originOf(name: ts.Identifier, symbol: ts.Symbol): string | undefined {
    const { ts, checker } = this.compiler;
    const [own] = symbol.declarations ?? [];
    const home = own?.getSourceFile();
    if (home && this.tree.isOwn(home.fileName) && !home.isDeclarationFile) {
      const isTop = !ts.isSourceFile(own) && this.unitsAround(own)[0] === own;
      return isTop ? this.codeOf(own) : undefined;
    }
    const [local] = checker.getSymbolAtLocation(name)?.declarations ?? [];
    const from = (
      ts.findAncestor(local, ts.isImportDeclaration)?.moduleSpecifier as ts.StringLiteral | undefined
    )?.text;
    if (from === undefined) return undefined;
    const file = this.tree.resolve(from, local.getSourceFile().fileName, "code");
    const imported = ts.isImportSpecifier(local) ? (local.propertyName ?? local.name).text : local.kind;
    return `${imported} ${file ?? from} ${file && this.tree.isOwn(file) && this.isEdited(file) ? hashText(this.tree.read(file) ?? "") : ""}`;
  }

  uses(unit: ts.Node, other: ts.Node): boolean {
    return this.read(unit).uses.includes(other);
  }

  meaningOf(unit: ts.Node): number | undefined {
    return this.read(unit).meaning;
  }

  /** Returns `starts` and every unit that they use, directly or indirectly. */
  private closureOf(starts: Iterable<ts.Node>, withNames = false): Set<ts.Node> {
    const reached = new Set(starts);
    for (const unit of reached) {
      const { uses, names } = this.read(unit);
      for (const next of uses) reached.add(next);
      if (withNames) for (const next of names) reached.add(next);
    }
    return reached;
  }

  /**
   * For each edited file, the digests of its `units` in source order, so that swapping two statements counts as a
   * change. A file is left out if its order cannot matter, as when none of its `units` runs code at load time.
   */
  private orderOf(units: ReadonlySet<ts.Node>): string[] {
    const { ts } = this.compiler;
    const orders = [...this.digests.keys()].flatMap((file) => {
      const own = this.unitsIn(file).filter((unit) => units.has(unit) && !ts.isFunctionDeclaration(unit));
      const codes = own.flatMap((unit) => this.codeOf(unit) ?? []);
      return codes.length > 1 && own.some((unit) => runsCode(ts, unit)) ? codes.join() : [];
    });
    return orders.sort();
  }

  /** Returns the code that an export of `file` can reach. If the export has no declaration, the whole file counts. */
  reachOf(symbol: ts.Symbol | undefined, file: ts.SourceFile): Reach {
    const starts = (symbol?.declarations?.length ? symbol.declarations : [file]).flatMap((one) =>
      this.unitsAround(one),
    );
    const home = starts[0]?.getSourceFile() ?? file;
    const effects = this.loadedBy(home).flatMap((one) => this.effectsIn(one));
    let running = this.closureOf(starts);
    const isFilling = ({ fills }: Effect): boolean => fills.some((one) => running.has(one));
    // Add the effects that write to a variable that the export uses, such as `rules.push(check)`. Repeat until nothing
    // is added, since an added effect may itself use a variable that another effect writes to.
    for (let known = 0; known < running.size;) {
      known = running.size;
      const more = effects.filter((effect) => !running.has(effect.unit) && isFilling(effect));
      if (more.length > 0) running = this.closureOf([...running, ...more.map(({ unit }) => unit)]);
    }
    // An export that is only literal data cannot be affected by effects on globals or dependencies.
    const hasCode = [...running].some(hasFunction);
    const ordered = effects.filter((effect) => isFilling(effect) || (hasCode && effect.escapes.length > 0));
    const escaping = ordered.flatMap(({ escapes }) => escapes);
    const all = new Set([...running, ...escaping]);
    const sum = [...all].reduce((total, unit) => total + (this.meaningOf(unit) ?? 0), 0);
    const units = new Set([
      ...this.closureOf([...this.closureOf(starts, true), ...running], true),
      ...escaping,
    ]);
    return {
      units: [...units].filter((unit) => this.meaningOf(unit) !== undefined),
      digest: [sum, ...ordered.map(({ unit }) => this.meaningOf(unit)), ...this.orderOf(all)].join(),
    };
  }
}
