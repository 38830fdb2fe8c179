/** The ts-patch plugin. */
import path from "node:path";
import type * as ts from "typescript";
import { Analysis } from "./analysis.js";
import { memo, type CompileError, type TypeScript } from "./compiler.js";
import { applyToSyntax } from "./emit/syntax.js";
import { Planner } from "./planner.js";
import { checkOptionNames, strategyFiles, type PluginOptions } from "./plugin-options.js";

/** What ts-patch hands to a plugin. */
interface Extras {
  ts: TypeScript;
  addDiagnostic(diagnostic: ts.Diagnostic): unknown;
}

const DIAGNOSTIC_CODE = 90001;
/** ts-patch calls the plugin again for each file that a watch or an incremental build emits. */
const analyses = new WeakMap<ts.Program, Analysis>();

/** Without `strictNullChecks` the checker drops `null` from every union, so a second one reads the same files with it. */
function withNullChecks(ts: TypeScript, program: ts.Program): ts.Program {
  const options = program.getCompilerOptions();
  if (options.strictNullChecks ?? options.strict ?? parseInt(ts.version) >= 6) return program;
  const strict = { ...options, strictNullChecks: true, plugins: undefined };
  const host = {
    ...ts.createCompilerHost(strict),
    getSourceFile: (name: string) => program.getSourceFile(name),
  };
  return ts.createProgram({
    rootNames: program.getRootFileNames(),
    options: strict,
    host,
    projectReferences: program.getProjectReferences(),
  });
}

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
  { ts, addDiagnostic }: Extras,
): ts.TransformerFactory<ts.SourceFile> {
  const options = program.getCompilerOptions();
  const { strategies, ...others } = config;
  checkOptionNames(others, ["import", "tsConfig", "isEsm", "resolvePathAliases"]);
  const folder =
    typeof options.configFilePath === "string"
      ? path.dirname(options.configFilePath)
      : program.getCurrentDirectory();
  return (context) => (emitted) => {
    const analysis = memo(analyses, program, () => {
      const strict = withNullChecks(ts, program);
      return new Analysis(
        { ts, program: strict, checker: strict.getTypeChecker() },
        { strategies: strategyFiles({ strategies }, folder), runsSources: false },
      );
    });
    const file = ts.getOriginalNode(emitted) as ts.SourceFile;
    const planner = new Planner(analysis, file);
    const plan = planner.plan();
    for (const error of [...analysis.checkMarks(file), ...planner.errors])
      addDiagnostic(toDiagnostic(ts, error));
    return plan ? applyToSyntax(ts, context, emitted, plan, emitsModule(ts, file, options)) : emitted;
  };
}

export = arbitype;
