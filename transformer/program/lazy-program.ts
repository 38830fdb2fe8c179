/**
 * A program that starts with only the global declarations. Any other file is parsed when the checker first needs a name
 * from it, so the cost of an analysis depends on what the test uses, and not on everything that it imports.
 */
import type * as ts from "typescript";
import { type Compiler, memo } from "../compiler/compiler.js";
import { specifiersIn } from "../compiler/internals.js";
import { Barrels } from "./barrels.js";
import type { Graph } from "./graph.js";
import { augmentedBy, bind, type ModuleLookup } from "./internals.js";
import type { Outline } from "./outline.js";
import { usageOf } from "./resolution/resolution.js";
import { LIB_FOLDER, libText, loadToolchain, recordingLookups } from "./typescript.js";
import { checkStandardLibrary, compilerHost, parse } from "./compiler-host.js";

/** Parses files, once for all the programs of a project. */
export class Sources {
  private readonly parsed = new Map<string, { hash: string | undefined; file: ts.SourceFile }>();

  constructor(
    private readonly graph: Graph,
    /** If an installed file is in this outline, its outlined text is parsed instead of the whole file. */
    readonly outline: Outline | undefined,
  ) {}

  hashOf(name: string): string | undefined {
    return name.startsWith(LIB_FOLDER) ? "" : this.graph.moduleAt(name)?.hash;
  }

  get(name: string, options: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const [known, hash] = [this.parsed.get(name), this.hashOf(name)];
    if (known && known.hash === hash) return known.file;
    const outlined = [this.outline?.files[name]].find((one) => one?.hash === hash);
    const text = outlined?.text ?? libText(name) ?? this.graph.textOf(name);
    if (text === undefined) return undefined;
    const file = Object.assign(parse(name, text, options), { pieces: outlined?.pieces });
    this.parsed.set(name, { hash: this.hashOf(name), file });
    return file;
  }
}

export class LazyProgram {
  readonly compiler: Compiler;
  /** The files that this program has parsed so far, by name. */
  readonly loaded = new Map<string, ts.SourceFile | undefined>();
  private readonly host: ts.CompilerHost;
  private readonly views = new Map<string, ts.SourceFile>();
  private readonly resolved = new Map<string, ts.ResolvedModuleFull | undefined>();
  /** This is `undefined` while the checker is being created, since building a view needs the checker. */
  private readonly barrels: Barrels | undefined;

  /** `globals` are the files that take effect without an import. The checker reads those only when it is created. */
  constructor(
    globals: readonly string[],
    private readonly options: ts.CompilerOptions,
    private readonly graph: Graph,
    sources: Sources,
  ) {
    const { ts } = loadToolchain();
    this.host = compilerHost(graph.host, {
      resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
      getSourceFile: (name, given) => sources.get(name, given),
    });
    // Adds one library file as a root, since the compiler loads no standard library if there are no roots.
    const program = this.programOf([...globals, `${LIB_FOLDER}/lib.decorators.d.ts`], options.noLib);
    for (const file of program.getSourceFiles()) this.loaded.set(file.fileName, file);
    Object.assign(program, {
      getSourceFile: (name) => this.views.get(name) ?? this.load(name),
      getResolvedModule: (importer, specifier, mode) => ({
        resolvedModule: memo(this.resolved, `${importer.fileName} ${mode} ${specifier}`, () =>
          this.resolve(program, importer, specifier, mode),
        ),
      }),
    } satisfies ModuleLookup);
    this.compiler = { ts, program, checker: program.getTypeChecker() };
    this.barrels = new Barrels(this.compiler, graph);
    checkStandardLibrary(this.compiler);
  }

  private programOf(rootNames: string[], noLib: boolean | undefined): ts.Program {
    const options = { ...this.options, noLib, noResolve: true, types: [] };
    return loadToolchain().ts.createProgram({ rootNames, options, host: this.host });
  }

  private load(name: string): ts.SourceFile | undefined {
    // Stops recording which names the outline must keep while the file is loaded. Binding a file looks up every name
    // that it declares, whether or not a test needs that name.
    return memo(this.loaded, name, () =>
      recordingLookups(undefined, () => {
        // Parses the file in a one-file program, since only a program fills in a file's imports and module format.
        const file = this.programOf([name], true).getSourceFile(name);
        if (file) bind(loadToolchain().ts, file, this.options);
        return file;
      }),
    );
  }

  private resolve(
    program: ts.Program,
    importer: ts.SourceFile,
    specifier: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const { ts } = loadToolchain();
    const literals = [...specifiersIn(importer), ...augmentedBy(importer)].filter(
      (literal) => literal.text === specifier && program.getModeForUsageLocation(importer, literal) === mode,
    );
    const kind = literals.length > 0 ? usageOf(ts, literals[0]) : "static";
    const target = this.graph.follow(importer.fileName, { specifier, kind });
    if (target === undefined) return undefined;
    const extension = /(?:\.d)?\.\w+$/.exec(target)?.[0] ?? "";
    const view = this.barrels?.viewOf(target, literals);
    if (view === undefined) return { resolvedFileName: target, extension };
    const name = `${target}?${this.views.size}`;
    this.views.set(name, view);
    return { resolvedFileName: name, extension };
  }
}
