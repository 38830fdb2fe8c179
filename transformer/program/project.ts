import path from "node:path";
import type * as ts from "typescript";
import { isInstalled, memo, type CompileError } from "../compiler/compiler.js";
import { packageSettings } from "../compiler/package-settings.js";
import type { Rewrite } from "../emit/rewrite.js";
import { Rewriter } from "../emit/rewriter.js";
import { Analysis } from "../sites/analysis.js";
import { MAY_HAVE_MARKS } from "../sites/marks.js";
import { readText, SOURCE } from "./files.js";
import { Reader, type Sketch } from "./host.js";
import { outlineOf } from "./outline.js";
import type { Alias } from "./resolution.js";
import type { Survey } from "./survey.js";
import type { Config } from "./tsconfig.js";
import { canRecordLookups, loadToolchain, recordingLookups } from "./typescript.js";

/** Types are read as leniently as test runners resolve imports, and always with `null` in them. */
export function optionsFor({ options }: Config): ts.CompilerOptions {
  const { ts } = loadToolchain();
  return {
    target: ts.ScriptTarget.ESNext,
    jsx: ts.JsxEmit.Preserve,
    types: ["*"],
    ...options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strictNullChecks: true,
    allowImportingTsExtensions: true,
    libReplacement: false,
    noEmit: true,
    // These would map the package's own name back to sources that the runner does not load.
    outDir: undefined,
    declarationDir: undefined,
    composite: undefined,
    plugins: undefined,
  };
}

/** One program for all the files that a tsconfig governs. It starts with the first file asked for, and grows. */
export class Project {
  readonly reader: Reader;
  /** The names that its analyses have looked up. */
  readonly lookedUp = new Set<string>();
  private readonly roots = new Set<string>();
  private readonly options: ts.CompilerOptions;

  private current: Analysis | undefined;
  private sketched: { files: number; omitted: string[] } | undefined;

  constructor(
    private readonly config: Config,
    private readonly root: string,
    private readonly strategies: readonly string[],
    aliases: readonly Alias[],
    private readonly survey: Survey,
    /** The files that the survey found and that belong to another project are left out. */
    private readonly governs: (file: string) => boolean,
    /** With one, it reads outlines in place of the installed files. */
    readonly sketch: Sketch | undefined,
  ) {
    this.options = optionsFor(config);
    this.reader = new Reader(root, { own: config.options, lenient: this.options, aliases }, sketch);
  }

  /** Whether the outlines may have hidden something from it. */
  get hasOutgrownSketch(): boolean {
    return this.sketch?.omitted.some((name) => this.lookedUp.has(name)) ?? false;
  }

  /** For the next process, if it would differ from the one that this project last gave. */
  newSketch(earlier: () => readonly string[]): Sketch | undefined {
    const { sketched, lookedUp, current } = this;
    if (this.sketch || current === undefined || !canRecordLookups) return undefined;
    const files = current.compiler.program.getSourceFiles().filter(isInstalled).length;
    if (sketched?.files === files && !sketched.omitted.some((name) => lookedUp.has(name))) return undefined;
    const used = new Set([...earlier(), ...lookedUp]);
    const outline = outlineOf(current.compiler, used);
    this.sketched = { files, omitted: outline.omitted };
    const names = new Set(Object.values(outline.files).flatMap(({ text }) => text.match(/[\w$]+/g) ?? []));
    return {
      ...outline,
      used: [...used].filter((name) => names.has(name)),
      resolutions: this.reader.resolutions,
    };
  }

  get ambient(): string[] {
    return this.survey.ambient.filter(
      (file) => this.config.file === undefined || this.config.includes.has(file),
    );
  }

  /**
   * Whether `name` or a file that it reaches imports arbitype, found without parsing them. `seen` gets the text
   * of each file that the answer rests on.
   */
  private reachesArbitype(name: string, text: string, seen: Map<string, string | undefined>): boolean {
    const { ts } = loadToolchain();
    seen.set(name, text);
    for (const [file, source = ""] of seen) {
      if (/["']arbitype(?:\/[\w-]+)?["']/.test(source)) return true;
      if (file.includes("/node_modules/")) continue;
      for (const { fileName } of ts.preProcessFile(source).importedFiles) {
        const found = this.reader.resolver.resolve(fileName, file).resolvedModule?.resolvedFileName;
        if (found && SOURCE.test(found)) memo(seen, found, () => readText(found));
      }
    }
    return false;
  }

  private isCurrent(name: string, text: string): boolean {
    const file = this.current?.compiler.program.getSourceFile(name);
    if (file?.text !== text) return false;
    const isUnchanged = (source: ts.SourceFile): boolean =>
      source === file ||
      source.text === (this.reader.overlays.get(source.fileName) ?? readText(source.fileName));
    return (this.current as Analysis).scopeOf(file).every(isUnchanged);
  }

  /**
   * An analysis that has `text` for the file `name`. The second file that is not yet in the program brings all the
   * likely ones with it, so that a run builds a program twice and not once for each test file.
   */
  analyse(name: string, text: string, everything = false): Analysis {
    const { strategies } = packageSettings(path.posix.dirname(name), this.reader.host.readFile);
    if (!strategies.every((file) => this.roots.has(file))) this.current = undefined;
    for (const file of strategies) this.roots.add(file);
    if (!everything && recordingLookups(this.lookedUp, () => this.isCurrent(name, text)))
      return this.current as Analysis;
    const { ts } = loadToolchain();
    const isNew = this.current !== undefined && !this.current.compiler.program.getSourceFile(name);
    const known = this.roots.size;
    if (isNew || everything)
      for (const user of this.survey.users) if (this.governs(user)) this.roots.add(user);
    if (everything && this.roots.size === known && this.isCurrent(name, text))
      return this.current as Analysis;
    this.roots.add(name);
    this.reader.overlays.clear();
    if (text !== readText(name)) this.reader.overlays.set(name, text);
    this.reader.sources.delete(name);
    const program = ts.createProgram({
      rootNames: [...this.ambient, ...this.strategies, ...this.roots],
      options: this.options,
      host: this.reader.host,
    });
    return (this.current = new Analysis(
      { ts, program, checker: program.getTypeChecker() },
      { strategies: this.strategies, runsSources: true, readFile: this.reader.host.readFile },
    ));
  }

  /** `texts` has each file that the result rests on, beside those that all files share. */
  rewrite(
    name: string,
    text: string,
  ): {
    rewrite?: Rewrite | undefined;
    errors: CompileError[];
    texts: Map<string, string | undefined>;
    analysis?: Analysis;
  } {
    const texts = new Map<string, string | undefined>();
    if (!MAY_HAVE_MARKS.test(text) && !this.reachesArbitype(name, text, texts)) return { errors: [], texts };
    const rewriteWith = (analysis: Analysis): ReturnType<Project["rewrite"]> & { inMarks: boolean } => {
      const file = analysis.compiler.program.getSourceFile(name) as ts.SourceFile;
      const rewriter = new Rewriter(analysis, file);
      const rewrite = rewriter.rewrite();
      const scope = analysis.scopeOf(file);
      const { manifest } = analysis.settingsOf(file);
      // A file that is imported only for its types never comes here itself, so the test that reaches it checks it.
      const marks = (rewrite ? scope : [file]).flatMap((source) => analysis.checkMarks(source));
      return {
        rewrite,
        errors: [...marks, ...rewriter.errors],
        texts: new Map([
          ...scope.map((source) => [source.fileName, source.text] as const),
          ...(manifest ? [[manifest, this.reader.host.readFile(manifest)] as const] : []),
        ]),
        analysis,
        inMarks: marks.length > 0,
      };
    };
    const attempt: typeof rewriteWith = (analysis) =>
      recordingLookups(this.lookedUp, () => rewriteWith(analysis));
    const result = attempt(this.analyse(name, text));
    // The registration that a marked type needs may be in a file that is not loaded yet.
    return result.inMarks ? attempt(this.analyse(name, text, true)) : result;
  }

  /** The files of the program that any schema may depend on without importing them from the project. */
  sharedFiles(): ts.SourceFile[] {
    if (this.current === undefined) return [];
    const { ts, program } = this.current.compiler;
    const isShared = (file: ts.SourceFile): boolean =>
      isInstalled(file) ||
      !ts.isExternalModule(file) ||
      /\bdeclare\s+(?:global|module)\b/.test(file.text) ||
      (!path.resolve(file.fileName).startsWith(this.root) && file.isDeclarationFile);
    const shared = program
      .getSourceFiles()
      .filter((file) => !program.isSourceFileDefaultLibrary(file) && isShared(file));
    return [
      ...new Set(
        shared.flatMap((file) => (isInstalled(file) ? [file] : (this.current as Analysis).reach.from(file))),
      ),
    ];
  }
}
