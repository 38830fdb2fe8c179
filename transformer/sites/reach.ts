/** Finds the files that a file imports, directly or indirectly, by any kind of import. */
import type * as ts from "typescript";
import { isDeclarationFile, isInstalledPath, memo, type Compiler } from "../compiler/compiler.js";
import { specifiersIn } from "../compiler/internals.js";
import { isOwnPath } from "../compiler/package-root.js";
import { spreading } from "../compiler/spread.js";
import type { FileLiterals, Literal, LiteralFinder } from "./literals.js";

export interface Import {
  specifier: string;
  /** The resolved file, or `undefined` if there is none. The specifier may then still match a `declare module`. */
  target: string | undefined;
  /** True if the import may be only text in a string or a comment. */
  isDoubtful?: boolean;
}

/** Queries about a program's files. Each takes a file's name, so that the file does not have to be parsed. */
export interface Imports {
  of(file: string): readonly Import[];
  /** Whether a call in `file` could be one of arbitype's. */
  mayCall(file: string): boolean;
  /** Whether `file` could have a mark or a registration. */
  mayProvide(file: string): boolean;
  /** All the files that may register a type, whether or not the current file imports them. */
  all(): readonly string[];
  /** The file's literals, from `read` or from a cached result for the same text. */
  literalsOf(file: string, read: () => FileLiterals | undefined): Literal[] | undefined;
}

const isProjects = (file: string): boolean => !isInstalledPath(file) && !isOwnPath(file);

/** Implements `Imports` for a program whose files are all parsed. */
export function importsIn({ ts, program, checker }: Compiler): Imports {
  const known = new Map<string, Import[]>();
  const specifiersOf = (file: string): readonly ts.StringLiteralLike[] =>
    specifiersIn(program.getSourceFile(file) as ts.SourceFile);
  const of = (file: string): Import[] =>
    memo(known, file, () =>
      specifiersOf(file).flatMap((specifier) => {
        const module = specifier.pos >= 0 ? checker.getSymbolAtLocation(specifier) : undefined;
        const target = module?.declarations?.[0]?.getSourceFile().fileName;
        return target ? [{ specifier: specifier.text, target }] : [];
      }),
    );
  // From an installed file, only direct imports of arbitype are followed.
  const reachesUs = spreading<string>({
    importsOf: (file) =>
      of(file).flatMap(({ target = "" }) => (!isInstalledPath(file) || isOwnPath(target) ? target : [])),
    isSource: isOwnPath,
  });
  // A file with only `import type` cannot call arbitype. This is common in production code that uses types like `u8`.
  const takesTypesAlone = (file: string): boolean =>
    specifiersOf(file).every(
      ({ parent }) => parent && ts.isImportDeclaration(parent) && parent.importClause?.isTypeOnly,
    );
  return {
    of,
    mayCall: (file) => !takesTypesAlone(file) && reachesUs(file),
    mayProvide: () => true,
    literalsOf: (_, read) => read()?.literals,
    all: () => program.getSourceFiles().flatMap((file) => (file.isDeclarationFile ? [] : file.fileName)),
  };
}

/**
 * Walks the import graph. To save parsing, it loads only the files that it returns, and the files with an import that
 * may be just text in a string or a comment.
 */
export class Reach {
  private readonly leadsToProvider = spreading<string>({
    importsOf: (file) => this.targetsOf(file).filter(isProjects),
    isSource: (file) => this.imports.mayProvide(file),
  });

  constructor(
    private readonly compiler: Compiler,
    readonly imports: Imports,
  ) {}

  private targetsOf(file: string): string[] {
    return this.imports.of(file).flatMap(({ target }) => target ?? []);
  }

  private sourceOf(file: string): ts.SourceFile[] {
    const source = this.compiler.program.getSourceFile(file);
    return source ? [source] : [];
  }

  private literalOf(file: string, { specifier }: Import): ts.StringLiteralLike | undefined {
    return this.sourceOf(file)
      .flatMap(specifiersIn)
      .find(({ text, pos }) => text === specifier && pos >= 0);
  }

  private isReal(file: string, one: Import): boolean {
    return !one.isDoubtful || this.literalOf(file, one) !== undefined;
  }

  /**
   * Yields the given file and the project's files that it reaches, nearest first. It enters only files that pass
   * `isWanted`.
   */
  private *walk({ fileName }: ts.SourceFile, isWanted = (_file: string): boolean => true): Generator<string> {
    const files = new Set([fileName]);
    for (const file of files) {
      yield file;
      for (const one of this.imports.of(file)) {
        const { target } = one;
        if (target && !files.has(target) && isProjects(target) && isWanted(target) && this.isReal(file, one))
          files.add(target);
      }
    }
  }

  /** The literals of `file` and of each of the project's files that it reaches, nearest first. */
  *literalsFrom(file: ts.SourceFile, finder: LiteralFinder): Generator<Literal[]> {
    for (const name of this.walk(file)) {
      if (isDeclarationFile(name)) continue;
      const read = (): FileLiterals | undefined =>
        this.sourceOf(name).map((source) => finder.inFile(source))[0];
      const found = this.imports.literalsOf(name, read);
      if (found) yield found;
    }
  }

  /** Returns `file`, and each project file reachable from it that may contain a mark or a registration. */
  providersFrom(file: ts.SourceFile): ts.SourceFile[] {
    return [...this.walk(file, this.leadsToProvider)]
      .filter((name) => name === file.fileName || this.imports.mayProvide(name))
      .flatMap((name) => this.sourceOf(name));
  }

  allProviders(): ts.SourceFile[] {
    return this.imports.all().flatMap((name) => (this.imports.mayProvide(name) ? this.sourceOf(name) : []));
  }

  /**
   * Yields the modules that may export something declared in the file `home`. It considers only modules that are
   * imported by a package name, either in `start` or in a project file that `start` imports, directly or indirectly.
   */
  *packagesFrom(
    start: ts.SourceFile,
    home: ts.SourceFile,
  ): Generator<{ specifier: string; file: ts.SourceFile; module: ts.Symbol }> {
    const { ts, checker } = this.compiler;
    const leadsHome = spreading<string>({
      importsOf: (file) => this.targetsOf(file),
      isSource: (file) => file === home.fileName,
    });
    // If `home` is not a module, as with a file of `declare module` blocks, no import resolves to it. Any module may
    // then re-export from it.
    const mayExport = (target: string | undefined): boolean =>
      !ts.isExternalModule(home) || (target !== undefined && leadsHome(target));
    const tried = new Set<string>();
    for (const importer of this.walk(start)) {
      for (const one of this.imports.of(importer)) {
        const { specifier, target } = one;
        const key = `${specifier} ${target}`;
        if (specifier.startsWith(".") || tried.has(key) || !mayExport(target)) continue;
        const literal = this.literalOf(importer, one);
        if (literal === undefined) continue;
        tried.add(key);
        // Takes the module's symbol from its file, since the import's symbol may be a view with only the imported
        // names.
        const file = checker.getSymbolAtLocation(literal)?.declarations?.[0];
        const module = file && checker.getSymbolAtLocation(ts.isSourceFile(file) ? file : literal);
        if (module) yield { specifier, file: file.getSourceFile(), module };
      }
    }
  }
}
