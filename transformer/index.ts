/** The ts-patch plugin. */
import type * as ts from "typescript";
import { memo, type CompileError, type TypeScript } from "./compiler/compiler.js";
import { applyToSyntax } from "./emit/syntax.js";
import { rewriteIn } from "./hosts/tspc/program.js";
import { keepFresh } from "./hosts/tspc/versions.js";
import { checkOptionNames, type PluginOptions } from "./program/config/plugin-options.js";

/** The third argument that ts-patch passes to a plugin. */
interface Extras {
  ts: TypeScript;
  diagnostics: readonly ts.Diagnostic[];
  addDiagnostic(diagnostic: ts.Diagnostic): unknown;
  removeDiagnostic(index: number): void;
}

const DIAGNOSTIC_CODE = 90001;
/** The files that each emit has already transformed, so that listing the plugin twice does not rewrite them twice. */
const seen = new WeakMap<ts.TransformationContext, Set<ts.SourceFile>>();

function emitsModule(ts: TypeScript, file: ts.SourceFile, options: ts.CompilerOptions): boolean {
  const {
    module = parseInt(ts.version) >= 6 || (options.target ?? 0) >= ts.ScriptTarget.ES2015
      ? ts.ModuleKind.ESNext
      : ts.ModuleKind.CommonJS,
  } = options;
  if (/\.[cm]ts$/.test(file.fileName)) return file.fileName.endsWith(".mts");
  const followsPackage = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return followsPackage ? file.impliedNodeFormat === ts.ModuleKind.ESNext : module >= ts.ModuleKind.ES2015;
}

function toDiagnostic(ts: TypeScript, { message, location }: CompileError): ts.Diagnostic {
  return {
    category: ts.DiagnosticCategory.Error,
    code: DIAGNOSTIC_CODE,
    messageText: message,
    file: location?.file,
    start: location?.start,
    length: location?.length,
  };
}

function arbitype(
  program: ts.Program,
  config: PluginOptions,
  { ts, diagnostics, addDiagnostic, removeDiagnostic }: Extras,
): ts.TransformerFactory<ts.SourceFile> {
  checkOptionNames(config, ["strategies", "import", "tsConfig", "isEsm", "resolvePathAliases"]);
  // Removes our earlier errors. ts-patch repeats them with each emit, and an incremental build would store them under
  // the wrong file.
  for (let at = diagnostics.length - 1; at >= 0; at--)
    if (diagnostics[at].code === DIAGNOSTIC_CODE) removeDiagnostic(at);
  return (context) => (emitted) => {
    const file = ts.getOriginalNode(emitted) as ts.SourceFile;
    const done = memo(seen, context, () => new Set<ts.SourceFile>());
    const rewritten = done.has(file) ? undefined : rewriteIn(ts, program, config, file);
    done.add(file);
    keepFresh(program, config, rewritten && file);
    if (rewritten === undefined) return emitted;
    for (const error of rewritten.errors) addDiagnostic(toDiagnostic(ts, error));
    const isModule = emitsModule(ts, file, program.getCompilerOptions());
    return rewritten.rewrite ? applyToSyntax(ts, context, emitted, rewritten.rewrite, isModule) : emitted;
  };
}

export = arbitype;
