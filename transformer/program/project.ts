import path from "node:path";
import type * as ts from "typescript";
import { isInstalledPath, memo, type CompileError } from "../compiler/compiler.js";
import { staleTables } from "../compiler/tables-file.js";
import { packageSettings } from "../compiler/package-settings.js";
import type { Rewrite } from "../emit/rewrite.js";
import { Rewriter } from "../emit/rewriter.js";
import { Analysis } from "../sites/analysis.js";
import type { DiskCache } from "./cache.js";
import { Callers } from "./callers.js";
import { hash, readText } from "./files.js";
import type { Graph, Module } from "./graph.js";
import { GraphImports } from "./imports.js";
import { LazyProgram } from "./lazy-program.js";
import { Outlining } from "./outlining.js";
import { type Config, optionsFor } from "./config/tsconfig.js";

/** The most programs that are cached. Test files that see different global declarations need different programs. */
const MOST_PROGRAMS = 4;

/** The files that can affect a test even though it does not import them. */
export interface Surroundings {
  /** The files whose `register` calls apply to every test. */
  strategies: readonly string[];
  /** The files that declare types which need no import. */
  ambient(): readonly string[];
  /** The files that probably call arbitype. */
  users(): readonly string[];
}

/** The inputs that a rewrite depends on, apart from the import graph. */
export interface Basis {
  /** The project's files that were parsed for the rewrite, or whose literals it took from the cache. */
  parsed: string[];
  /**
   * The files at which a project-wide search for registrations began. That search finds registrations that the
   * rewritten file does not import. The list is empty if there was no search.
   */
  searched: readonly string[];
}

export interface Rewritten extends Basis {
  rewrite: Rewrite | undefined;
  errors: CompileError[];
}

interface Analysed {
  program: LazyProgram;
  analysis: Analysis;
  imports: GraphImports;
}

/** The files that one tsconfig governs. */
export class Project {
  /** The caches that are valid for one version of the graph. */
  private current:
    | { version: number; callers: Callers; calls: WeakMap<Module, boolean>; programs: Map<string, Analysed> }
    | undefined;
  /** The files that any of its programs has parsed. */
  private readonly touched = new Set<string>();
  private readonly outlining: Outlining;

  constructor(
    readonly config: Config,
    readonly graph: Graph,
    private readonly around: Surroundings,
    private readonly cache: DiskCache,
  ) {
    this.outlining = new Outlining(graph, cache, `outline ${config.file}`);
  }

  private get state(): NonNullable<Project["current"]> {
    const { version } = this.graph;
    if (this.current?.version === version) return this.current;
    return (this.current = {
      version,
      callers: new Callers(this.graph),
      calls: new WeakMap(),
      programs: new Map(),
    });
  }

  private mayCall(module: Module, text?: string): boolean {
    const { calls, callers } = this.state;
    return memo(calls, module, () => callers.mayCall(module, text));
  }

  /** A quick check, with no parsing, of whether the file may contain a mark or a call to arbitype. */
  mayNeedWork(file: string, text: string): boolean {
    const module = this.graph.moduleWith(file, text);
    return module.hasMarks || this.mayCall(module, text);
  }

  /** Returns `file` and the `strategies` files whose registrations apply to it. */
  private rootsOf(file: string): string[] {
    const { strategies } = packageSettings(path.posix.dirname(file), readText);
    return [...this.around.strategies, ...strategies, file];
  }

  /** Every module that `tsc` would read for `roots`, in its order. */
  private modulesFor(roots: readonly string[]): Module[] {
    return this.graph.closureOf([...this.around.ambient(), ...roots, ...this.graph.automaticTypes()]);
  }

  /**
   * The files that a program for `file` must start with: those with global declarations, and those that augment a
   * module for which `isUsed` is true.
   */
  private globalsFor(file: string, isUsed: (file: string) => boolean): string[] {
    const { graph } = this;
    // `declare module "target"` also affects the modules that `target` re-exports from. So it is needed if `target` or
    // any of those modules is used.
    const isNeeded = (target: string | undefined): boolean =>
      target === undefined ||
      graph.closureOf([target], ({ isPassedOn }) => isPassedOn === true).some((one) => isUsed(one.file));
    const augments = (module: Module): boolean =>
      graph.edgesOf(module).some(({ isAugmented, target }) => isAugmented && isNeeded(target));
    return this.modulesFor(this.rootsOf(file))
      .filter((module) => module.isGlobal || augments(module))
      .map((module) => module.file);
  }

  private readWholeFiles(): void {
    if (this.outlining.dropOutline()) this.state.programs.clear();
  }

  private analysisWith(globals: readonly string[]): Analysed {
    const { programs } = this.state;
    return memo(programs, globals.join(), () => {
      if (programs.size === MOST_PROGRAMS) programs.delete([...programs.keys()][0]);
      const program = new LazyProgram(globals, optionsFor(this.config), this.graph, this.outlining.sources);
      const imports = new GraphImports(
        this.graph,
        this.cache,
        (module) => this.mayCall(module),
        () => {
          const { users, strategies } = this.around;
          const roots = users();
          const files = this.modulesFor([...strategies, ...roots]).map(({ file }) => file);
          return { roots, files: [...new Set([...files, ...this.touched])] };
        },
      );
      const options = { strategies: this.around.strategies, runsSources: true, readFile: readText, imports };
      return { program, imports, analysis: new Analysis(program.compiler, options) };
    });
  }

  /** Returns an analysis that uses `text` as the contents of `file`, and that reads whole files instead of outlines. */
  analyse(file: string, text: string): Analysis {
    this.graph.assume(file, text);
    this.readWholeFiles();
    return this.analysisWith(this.globalsFor(file, () => true)).analysis;
  }

  private rewriteWith({ analysis }: Analysed, name: string): Pick<Rewritten, "rewrite" | "errors"> {
    const file = analysis.compiler.program.getSourceFile(name) as ts.SourceFile;
    const rewriter = new Rewriter(analysis, file);
    const rewrite = rewriter.rewrite();
    // Also checks the marks of the files in scope, since the host never transforms a file imported only for its types.
    const marks = (rewrite ? analysis.scopeOf(file) : [file]).flatMap((one) => analysis.checkMarks(one));
    return { rewrite, errors: [...marks, ...rewriter.errors] };
  }

  /** Computes the rewrite of `file`. The graph must already have the file's current text, through `assume`. */
  rewrite(file: string): Rewritten {
    const imported = new Set(this.graph.closureOf(this.rootsOf(file)).map((module) => module.file));
    const globalsNow = (): string[] =>
      this.globalsFor(file, (one) => imported.has(one) || this.touched.has(one));
    for (let globals = globalsNow(); ;) {
      const { version } = this.graph;
      const analysed = this.analysisWith(globals);
      const result = this.outlining.recording(analysed.program, () => this.rewriteWith(analysed, file));
      const { loaded } = analysed.program;
      for (const name of loaded.keys()) this.touched.add(name);
      // Retries with whole files if the outline lacked a name, or after an error, which may point into a package and
      // needs the right line number.
      const lacksNames =
        this.outlining.hasOutline && (result.errors.length > 0 || this.outlining.hasOutgrownOutline);
      if (lacksNames) this.readWholeFiles();
      // Also retries if a file changed meanwhile, or if the program must start with more files. The latter happens when
      // the checker has reached a module that another file augments with `declare module`.
      const [before, after] = [globals, (globals = globalsNow())];
      if (lacksNames || before.join() !== after.join() || version !== this.graph.version) continue;
      if (result.errors.length === 0) this.outlining.prepareNextRun(analysed.program);
      const { searched, read } = analysed.imports;
      const parsed = this.modulesFor([...this.rootsOf(file), ...searched])
        .map((module) => module.file)
        .filter((name) => (loaded.has(name) || read.has(name)) && !isInstalledPath(name));
      return { ...result, parsed, searched };
    }
  }

  /**
   * A hash that changes whenever the rewrite of `file` might. It covers the text of each parsed or installed file, and
   * only the imports, exports and marks of any other reachable file.
   */
  digestOf(file: string, { parsed, searched }: Basis): string {
    const isParsed = new Set(parsed);
    const parts = this.modulesFor([...this.rootsOf(file), ...searched]).map((module) => {
      const isRead = isParsed.has(module.file) || isInstalledPath(module.file);
      return this.graph.structureOf(module) + (isRead ? module.hash : this.mayCall(module));
    });
    // Includes the settings of each package with a marked type, since the type is checked under those settings.
    const marked = parsed.filter((name) => this.graph.moduleAt(name)?.hasMarks);
    const folders = new Set([file, ...marked].map((name) => path.posix.dirname(name)));
    const packages = [...folders].map((folder) => packageSettings(folder, readText));
    const stale = staleTables(packages[0], readText);
    return hash(JSON.stringify([this.config, this.around.strategies, packages, stale]) + parts.join());
  }

  /** The project's files whose change may change the rewrite of `file`. */
  dependenciesOf(file: string, { parsed }: Basis): string[] {
    const imported = this.graph.closureOf(this.rootsOf(file)).map((module) => module.file);
    const { manifest } = packageSettings(path.posix.dirname(file), readText);
    const all = new Set([...imported, ...parsed, ...(manifest ? [manifest] : [])]);
    return [...all].filter((name) => name !== file && !isInstalledPath(name));
  }
}
