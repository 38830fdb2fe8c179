/** Turns one TypeScript file into JavaScript, for the hosts that have no compiler of their own. */
import path from "node:path";
import type * as ts from "typescript";
import { isDeclarationFile } from "../compiler/compiler.js";
import type { TypeScript } from "../compiler/compiler.js";
import type { Rewrite } from "../emit/rewrite.js";
import { applyToSyntax } from "../emit/syntax.js";
import { hash, isProjectSource, normalise } from "../program/files.js";
import { loadToolchain } from "../program/typescript.js";
import type { HostOptions } from "../program/config/plugin-options.js";
import { failureOf, formatError, workspaceOf } from "../program/workspace.js";
import { rewriteText } from "./rewriting.js";
import type { Output } from "./output.js";
import { editor } from "./editor.js";

/** The kind of JavaScript that a test runner needs. */
export interface Dialect {
  /** Part of the cache key, so that each dialect's output is cached separately. */
  name: string;
  module: "ESNext" | "CommonJS" | "NodeNext";
  /** Overrides for the default compiler options. */
  options?: ts.CompilerOptions;
  transformer?(ts: TypeScript): ts.TransformerFactory<ts.SourceFile>;
}

export interface TranspileOptions extends HostOptions {
  /** Called with the project's files that the output or its errors depend on. */
  watch(dependencies: string[]): void;
}

/**
 * The project's options that are copied unchanged, since they affect what the code does. Options about type checking or
 * output paths are dropped.
 */
const KEPT = [
  "emitDecoratorMetadata",
  "experimentalDecorators",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
  "strict",
  "strictNullChecks",
];

function optionsFor(
  ts: TypeScript,
  project: ts.CompilerOptions,
  { module, options }: Dialect,
  hasRequire: boolean,
): ts.CompilerOptions {
  const { target = ts.ScriptTarget.ES2022, jsx } = project;
  return {
    ...Object.fromEntries(KEPT.map((name) => [name, project[name]])),
    // The newest syntax that Node 20 runs, so decorators and `using` are lowered.
    target: ts.ScriptTarget.ES2022,
    // Uses `NodeNext` for a file with `import x = require()`, which plain ES module output would drop.
    module: module === "ESNext" && hasRequire ? ts.ModuleKind.NodeNext : ts.ModuleKind[module],
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx:
      jsx === ts.JsxEmit.React || (project.jsxFactory && !project.jsxImportSource)
        ? ts.JsxEmit.React
        : ts.JsxEmit.ReactJSX,
    useDefineForClassFields: project.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
    verbatimModuleSyntax: module === "ESNext" && project.verbatimModuleSyntax,
    esModuleInterop: project.esModuleInterop ?? true,
    // Silences TypeScript 6's deprecation error for `esModuleInterop: false`, which it still honours.
    ignoreDeprecations: "6.0",
    sourceMap: true,
    newLine: ts.NewLineKind.LineFeed,
    ...options,
  };
}

/**
 * Serialises the options that affect emitted code, so that two projects that emit the same code get the same string.
 */
export function emitOptionsOf(project: ts.CompilerOptions): string {
  const options = optionsFor(loadToolchain().ts, project, { name: "", module: "ESNext" }, false);
  return JSON.stringify({ ...options, strict: undefined, strictNullChecks: undefined });
}

/** The compiler's output for one file, with `rewrite` applied. */
export function emit(
  file: string,
  text: string,
  project: ts.CompilerOptions,
  dialect: Dialect,
  rewrite?: Rewrite,
): ts.TranspileOutput {
  const { ts } = loadToolchain();
  const apply: ts.TransformerFactory<ts.SourceFile> = (context) => (source) =>
    rewrite ? applyToSyntax(ts, context, source, rewrite, dialect.module === "ESNext") : source;
  const hasRequire = !file.endsWith("x") && /\bimport\s+[\w$]+\s*=\s*require\b/.test(text);
  return ts.transpileModule(text, {
    // Replaces the extension, since `.mts` or `.cts` would override the module format that the runner chose.
    fileName: file.replace(/\.[cm]?ts$/, dialect.module === "ESNext" && hasRequire ? ".mts" : ".ts"),
    compilerOptions: optionsFor(ts, project, dialect, hasRequire),
    reportDiagnostics: true,
    transformers: { before: dialect.transformer ? [apply, dialect.transformer(ts)] : [apply] },
  });
}

/** Compiles one file to JavaScript and a source map. Throws the first syntax error. */
function compile(
  file: string,
  text: string,
  rewrite: Rewrite | undefined,
  project: ts.CompilerOptions,
  dialect: Dialect,
): Output {
  const { ts } = loadToolchain();
  const { outputText, sourceMapText, diagnostics } = emit(file, text, project, dialect, rewrite);
  const problem = diagnostics?.find((diagnostic) => diagnostic.file);
  if (problem?.file) {
    const location = {
      file: Object.assign(problem.file, { fileName: file }),
      start: problem.start ?? 0,
      length: 0,
    };
    throw failureOf([
      formatError({ message: ts.flattenDiagnosticMessageText(problem.messageText, "\n"), location }),
    ]);
  }
  const { version, names, mappings } = JSON.parse(sourceMapText as string) as Output["map"];
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ""),
    map: { version, names, mappings, sources: [path.basename(file)] },
  };
}

/** Rewrites and compiles a file, and throws if it has compile errors. On a cache hit, the compiler is never loaded. */
export function transpile(name: string, source: string, dialect: Dialect, host: TranspileOptions): Output {
  const file = normalise(name);
  const text = source.replace(/^\ufeff/, "");
  if (isDeclarationFile(file)) return compile("declarations.ts", "", undefined, {}, dialect);
  if (!isProjectSource(file)) return compile(file, text, undefined, {}, dialect);
  const workspace = workspaceOf(file, host);
  if (editor) {
    const edited = rewriteText(file, text, {
      ...host,
      loading: dialect.module === "ESNext" ? "import" : "require",
    });
    return compile(file, edited?.toString() ?? text, undefined, workspace.optionsOf(file), dialect);
  }
  const { rewrite, errors, dependencies } = workspace.resultFor(file, text);
  host.watch(dependencies);
  if (errors.length > 0) throw failureOf(errors);
  const options = workspace.optionsOf(file);
  const inputs = hash(JSON.stringify([text, rewrite, options]));
  const slot = `output ${file} ${dialect.name}`;
  let entry = workspace.cache.read<{ inputs: string; output: Output }>(slot);
  if (entry?.inputs !== inputs) {
    entry = { inputs, output: compile(file, text, rewrite, options, dialect) };
    workspace.cache.write(slot, entry);
  }
  return entry.output;
}
