import { createRequire } from "node:module";
import path from "node:path";
import type * as ts from "typescript";
import { editionNumbered, LATEST_EDITION, type Edition } from "../../runtime/editions.js";
import { checkVersion } from "../compiler/canary.js";
import { CompileError, locationOf, memo, type Compiler } from "../compiler/compiler.js";
import { isOwnFile } from "../compiler/package-root.js";
import { packageSettings, type PackageSettings, type ReadFile } from "../compiler/package-settings.js";
import { Dispatcher } from "../derive/dispatcher.js";
import type { Canon, Provider } from "../derive/drafts/canon.js";
import { topPlace } from "../derive/drafts/place.js";
import { Table } from "../derive/drafts/table.js";
import { Finisher } from "../derive/finisher.js";
import { vetter } from "../derive/vetter.js";
import { syntaxReader } from "../derive/syntax/follow.js";
import type { SyntaxReader } from "../derive/syntax/hints.js";
import { hintOf } from "../derive/syntax/hints.js";
import { tagsOf } from "../derive/syntax/tags.js";
import { findCalls, type Call } from "./calls.js";
import { LiteralFinder } from "./literals.js";
import { findMarks, type Marks } from "./marks.js";
import { markedNode, readFactory, readRegistration } from "./providers.js";
import { type Imports, importsIn, Reach } from "./reach.js";

export interface AnalysisOptions {
  /** The absolute paths of the files whose `register` calls apply to every test. */
  strategies: readonly string[];
  /** True if the output runs at the source files' paths, and false if it runs from an output folder. */
  runsSources: boolean;
  readFile: ReadFile;
  /**
   * True for code that was not written for arbitype. Every class then counts as marked, and the latest edition applies.
   */
  isUnprepared?: boolean;
  /** Supplies the import graph for a program that parses files lazily. By default it is read from the parsed files. */
  imports?: Imports;
}

/** A provider with the declaration or call that it was read from. */
export interface Found {
  provider: Provider;
  node: ts.Node;
}

/**
 * Runs `action`. If it throws a `CompileError`, adds that to `errors` and returns `undefined`. An error with no
 * location gets the location of `node`.
 */
export function collecting<T>(errors: CompileError[], node: ts.Node, action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    const overflowed = thrown instanceof RangeError && /call stack/.test(thrown.message);
    const error = overflowed
      ? new CompileError(
          "This type is too deep for the compiler.\n  Narrow it, or give it a strategy with `register`.",
        )
      : thrown;
    if (!(error instanceof CompileError)) throw error;
    error.location ??= locationOf(node);
    errors.push(error);
    return undefined;
  }
}

function isResolvable(name: string, from: string): boolean {
  try {
    return Boolean(createRequire(path.resolve(from)).resolve(name));
  } catch {
    return false;
  }
}

/** Facts about a whole program, such as each file's calls, marks and providers. Each is computed lazily and cached. */
export class Analysis {
  readonly compiler: SyntaxReader;
  readonly reach: Reach;
  readonly literals: LiteralFinder;
  private readonly calls = new Map<ts.SourceFile, Call[]>();
  private readonly marks = new Map<ts.SourceFile, Marks>();
  private readonly providers = new Map<ts.SourceFile, { found: Found[]; errors: CompileError[] }>();
  private readonly checked = new Map<ts.SourceFile, CompileError[]>();
  private readonly settings = new Map<string, PackageSettings>();
  private readonly scopes = new Map<ts.SourceFile, ts.SourceFile[]>();
  private everywhere: Found[] | undefined;

  constructor(
    compiler: Compiler,
    readonly options: AnalysisOptions,
  ) {
    checkVersion(compiler.ts);
    this.compiler = syntaxReader(compiler);
    this.reach = new Reach(compiler, options.imports ?? importsIn(compiler));
    this.literals = new LiteralFinder(compiler);
  }

  settingsOf({ fileName }: ts.SourceFile): PackageSettings {
    const folder = path.resolve(fileName, "..").split(path.sep).join("/");
    return memo(this.settings, folder, () => packageSettings(folder, this.options.readFile));
  }

  editionOf(file: ts.SourceFile): Edition {
    return editionNumbered(this.options.isUnprepared ? LATEST_EDITION : this.settingsOf(file).edition);
  }

  callsIn(file: ts.SourceFile): Call[] {
    return memo(this.calls, file, () =>
      !file.isDeclarationFile && !isOwnFile(file) && this.reach.imports.mayCall(file.fileName)
        ? findCalls(this.compiler, file)
        : [],
    );
  }

  private marksIn(file: ts.SourceFile): Marks {
    return memo(this.marks, file, () => findMarks(this.compiler.ts, file));
  }

  providersIn(file: ts.SourceFile): { found: Found[]; errors: CompileError[] } {
    return memo(this.providers, file, () => {
      const { compiler } = this;
      const errors: CompileError[] = [];
      const found: Found[] = [];
      const read = (node: ts.Node, provider: () => Provider): void =>
        void collecting(errors, node, () => found.push({ provider: provider(), node }));
      const registrations = this.callsIn(file).filter(({ callee }) => callee === "register");
      // A later registration for a type replaces an earlier one.
      for (const [position, { node }] of [...registrations.entries()].reverse())
        read(node, () => readRegistration(compiler, node, position));
      for (const declaration of this.marksIn(file).declarations) {
        const node = markedNode(compiler, declaration);
        if (compiler.ts.isFunctionLike(node))
          read(declaration, () => readFactory(compiler, declaration, node));
      }
      return { found, errors };
    });
  }

  /** The type arguments of each `registerFields` call in `file`, last call first. */
  private fieldsIn(file: ts.SourceFile): (readonly ts.TypeNode[])[] {
    return this.callsIn(file)
      .flatMap(({ callee, node }) =>
        callee === "registerFields" && node.typeArguments ? [node.typeArguments] : [],
      )
      .reverse();
  }

  /** The files whose providers apply in `file`, nearest first. Files that cannot contain a provider may be omitted. */
  scopeOf(file: ts.SourceFile): ts.SourceFile[] {
    return memo(this.scopes, file, () => {
      const listed = [...this.options.strategies, ...this.settingsOf(file).strategies].map((name) => {
        const source = this.compiler.program.getSourceFile(name);
        if (source) return source;
        throw new CompileError(
          `The option \`strategies\` lists ${path.relative(process.cwd(), name)}, which is not part of the program.\n  Check the path, and that tsconfig.json includes it.`,
        );
      });
      return [...new Set([file, ...listed].flatMap((root) => this.reach.providersFrom(root)))];
    });
  }

  /**
   * Collects the providers, marks and settings that apply when deriving types in `file`. `scope` returns the files to
   * search for marked classes.
   */
  canonOf(
    found: readonly Found[],
    file: ts.SourceFile,
    scope = (): readonly ts.SourceFile[] => this.scopeOf(file),
  ): Canon {
    const { ts, checker } = this.compiler;
    return {
      markedClasses: () =>
        scope()
          .flatMap((source): readonly ts.Node[] =>
            this.options.isUnprepared
              ? source.statements
              : this.marksIn(source).declarations.map((marked) => markedNode(this.compiler, marked)),
          )
          .filter(ts.isClassLike),
      reaches({ target }) {
        if (typeof target === "string") return true;
        const isVariable = ts.isVariableDeclaration(target);
        if (!isVariable && !ts.isClassDeclaration(target)) return true;
        const home = target.getSourceFile();
        const module = checker.getSymbolAtLocation(home);
        const isIt = (one: ts.Symbol): boolean =>
          (one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one).valueDeclaration ===
          target;
        return (
          home === file ||
          !module ||
          (isVariable ? target.parent.parent : target).parent !== home ||
          checker.getExportsOfModule(module).some(isIt)
        );
      },
      canImport: (name) => isResolvable(name, file.fileName),
      edition: this.editionOf(file),
      isUnprepared: this.options.isUnprepared,
      fields: this.scopeOf(file).flatMap((source) => this.fieldsIn(source)),
      providers: found.map(({ provider }) => provider),
      isMarked: (declaration) =>
        this.options.isUnprepared ||
        this.marksIn(declaration.getSourceFile()).declarations.some(
          (marked) => markedNode(this.compiler, marked) === declaration,
        ),
    };
  }

  /** The errors in the marks of `file`, including one for each marked type that cannot be derived. */
  checkMarks(file: ts.SourceFile): CompileError[] {
    return memo(this.checked, file, () => {
      if (file.isDeclarationFile || isOwnFile(file)) return [];
      const { declarations, errors: misspelt } = this.marksIn(file);
      const errors = [...misspelt, ...this.providersIn(file).errors];
      for (const declaration of declarations) {
        const at = declaration.name ?? declaration;
        const own: CompileError[] = [];
        collecting(own, at, () =>
          this.checkMark(
            declaration,
            this.scopeOf(file).flatMap((source) => this.providersIn(source).found),
          ),
        );
        // Retries with every provider in the project, since a production file cannot import the test code that
        // registers its types.
        if (own.length > 0)
          collecting(errors, at, () =>
            this.checkMark(declaration, this.allProviders(), () => this.reach.allProviders()),
          );
      }
      return errors;
    });
  }

  private allProviders(): Found[] {
    return (this.everywhere ??= this.reach.allProviders().flatMap((file) => this.providersIn(file).found));
  }

  private checkMark(
    declaration: ts.NamedDeclaration,
    found: readonly Found[],
    scope?: () => readonly ts.SourceFile[],
  ): void {
    const { ts, checker } = this.compiler;
    const node = markedNode(this.compiler, declaration);
    let type: ts.Type | undefined;
    if (ts.isFunctionLike(node)) type = found.find((one) => one.node === declaration)?.provider.type;
    else if (ts.isClassExpression(node))
      type = checker.getDeclaredTypeOfSymbol(checker.getTypeAtLocation(node).symbol);
    else if (node === declaration && !ts.isVariableDeclaration(node) && !ts.isPropertyDeclaration(node))
      type = checker.getTypeAtLocation(declaration);
    else
      throw new CompileError(
        "`@derive Arbitrary` has no effect on a value that is no function or class.\n  Put it above a type, a class or a factory.",
      );
    if (type === undefined) return;
    const alias = ts.isTypeAliasDeclaration(declaration)
      ? { hint: hintOf(declaration.type), rules: tagsOf(ts, declaration) }
      : {};
    const place = topPlace(declaration.name?.getText() ?? "default", {
      ...alias,
      setting: { isStrict: true },
    });
    const deriver = new Dispatcher(
      this.compiler,
      this.canonOf(found, declaration.getSourceFile(), scope),
      vetter,
      true,
    );
    new Finisher(deriver, new Table()).finish(
      deriver.complete(() => deriver.derive(type, place), place),
      place,
    );
  }
}
