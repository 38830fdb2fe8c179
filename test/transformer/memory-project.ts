/** A project that is compiled and run in memory, by the transformer's source, as `tspc` would do it. */
import { createRequire } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import MagicString from "magic-string";
import ts from "typescript";
import * as runtime from "../../runtime/index.js";
import { Analysis } from "../../transformer/sites/analysis.js";
import { memo, type CompileError } from "../../transformer/compiler/compiler.js";
import { applyToSyntax } from "../../transformer/emit/syntax.js";
import { applyToText } from "../../transformer/emit/text.js";
import { Rewriter } from "../../transformer/emit/rewriter.js";

/** No such folder exists, but the repository's packages resolve from it. */
const FOLDER = path.join(import.meta.dirname, "memory").replaceAll(path.sep, "/");

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ["lib.es2023.d.ts"],
  types: [],
  strict: true,
  skipLibCheck: true,
};
const PATHS = { arbitype: [path.join(import.meta.dirname, "../../runtime/index.ts")] };

/** Parsing the libraries takes far longer than anything that a test does, so all projects share them. */
const parsed = new Map<string, ts.SourceFile | undefined>();

export interface Settings extends Pick<
  ts.CompilerOptions,
  "lib" | "types" | "paths" | "experimentalDecorators" | "useDefineForClassFields"
> {
  exactOptionalPropertyTypes?: boolean;
  strategies?: string[];
}

function hostFor(files: ReadonlyMap<string, string>, options: ts.CompilerOptions): ts.CompilerHost {
  const disk = ts.createCompilerHost(options);
  return {
    ...disk,
    getCurrentDirectory: () => FOLDER,
    fileExists: (name) => files.has(name) || disk.fileExists(name),
    directoryExists: (name) => name.startsWith(FOLDER) || ts.sys.directoryExists(name),
    readFile: (name) => files.get(name) ?? disk.readFile(name),
    getSourceFile: (name, version) =>
      files.has(name)
        ? ts.createSourceFile(name, files.get(name) as string, version)
        : memo(parsed, name, () => disk.getSourceFile(name, version)),
  };
}

function located(file: ts.SourceFile | undefined, start: number | undefined, message: string): string {
  if (file === undefined || start === undefined) return message;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return `${path.posix.relative(FOLDER, file.fileName)}:${line + 1}:${character + 1} ${message}`;
}

type Exports = Record<string, unknown>;

export class MemoryProject {
  private readonly program: ts.Program;
  private readonly analysis: Analysis;
  private readonly host: ts.CompilerHost;
  private readonly loaded = new Map<string, Exports>();
  private readonly rewritten = new Map<
    string,
    { rewrite: ReturnType<Rewriter["rewrite"]>; errors: CompileError[] }
  >();

  constructor(files: Record<string, string>, { strategies = [], paths, ...settings }: Settings = {}) {
    const texts = new Map(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, text]));
    const options = { ...OPTIONS, ...settings, paths: { ...PATHS, ...paths }, pathsBasePath: FOLDER };
    const roots = [...texts.keys()].filter((name) => /\.[cm]?tsx?$/.test(name));
    this.host = hostFor(texts, options);
    this.program = ts.createProgram(roots, options, this.host);
    this.analysis = new Analysis(
      { ts, program: this.program, checker: this.program.getTypeChecker() },
      {
        strategies: strategies.map((name) => `${FOLDER}/${name}`),
        runsSources: false,
        readFile: this.host.readFile,
      },
    );
  }

  private file(name: string): ts.SourceFile {
    return this.program.getSourceFile(path.posix.resolve(FOLDER, name)) as ts.SourceFile;
  }

  private rewrite(name: string) {
    return memo(this.rewritten, this.file(name).fileName, () => {
      const rewriter = new Rewriter(this.analysis, this.file(name));
      return {
        rewrite: rewriter.rewrite(),
        errors: [...this.analysis.checkMarks(this.file(name)), ...rewriter.errors],
      };
    });
  }

  /** The transformer's errors, each as `file:line:column message`. */
  errors(name = "main.ts"): string[] {
    return this.rewrite(name).errors.map(({ location, message }) =>
      located(location?.file, location?.start, message),
    );
  }

  /** The errors that plain `tsc` gives. */
  typeErrors(name = "main.ts"): string[] {
    const file = this.file(name);
    return [...this.program.getSyntacticDiagnostics(file), ...this.program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) => located(file, start, ts.flattenDiagnosticMessageText(messageText, "\n")),
    );
  }

  /** The file as a host would hand it to the project's own compiler. */
  rewrittenText(name = "main.ts"): string {
    const text = new MagicString(this.file(name).text);
    applyToText(text, this.rewrite(name).rewrite, name, "require");
    return text.toString();
  }

  /** The file's JavaScript. */
  emit(name = "main.ts"): string {
    const { rewrite } = this.rewrite(name);
    const transform: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
      rewrite ? applyToSyntax(ts, context, file, rewrite, false) : file;
    let code = "";
    this.program.emit(this.file(name), (_, text) => (code = text), undefined, false, { before: [transform] });
    return code;
  }

  /** Runs a file once, and gives its exports. Throws if the transformer has errors in it. */
  run<T = Exports>(name = "main.ts"): T {
    const { fileName } = this.file(name);
    if (this.loaded.has(fileName)) return this.loaded.get(fileName) as T;
    if (this.errors(name).length > 0) throw new Error(this.errors(name).join("\n"));
    const exports: Exports = {};
    this.loaded.set(fileName, exports);
    const load = (specifier: string): unknown => this.load(specifier, fileName);
    compileFunction(this.emit(name), ["exports", "require"])(exports, load);
    return exports as T;
  }

  private load(specifier: string, from: string): unknown {
    if (specifier === "arbitype") return runtime;
    const found = ts.resolveModuleName(specifier, from, this.program.getCompilerOptions(), this.host);
    const name = found.resolvedModule?.resolvedFileName;
    return name?.startsWith(FOLDER) ? this.run(name) : createRequire(from)(specifier);
  }
}
