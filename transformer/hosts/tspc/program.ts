/** Rewrites the files of a program that the project's own compiler made. */
import path from "node:path";
import type * as ts from "typescript";
import { memo, type CompileError, type TypeScript } from "../../compiler/compiler.js";
import type { Rewrite } from "../../emit/rewrite.js";
import { Rewriter } from "../../emit/rewriter.js";
import { readText } from "../../program/files.js";
import { strategyFiles, type PluginOptions } from "../../program/config/plugin-options.js";
import { Analysis } from "../../sites/analysis.js";
import { mayHaveMarks } from "../../sites/marks.js";

export interface Rewritten {
  rewrite: Rewrite | undefined;
  errors: CompileError[];
}

/**
 * Caches each program's analysis, since ts-patch calls the plugin again for each file that a watch or an incremental
 * build emits.
 */
const analyses = new WeakMap<ts.Program, Analysis>();

/**
 * Returns `program` if it has `strictNullChecks` on, or else a second program over the same files with it on. Without
 * that option, the checker drops `null` from every union.
 */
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

/**
 * Computes the rewrite and errors of `file`. Returns `undefined` if it has no call and no mark, in which case other
 * files' types cannot affect it.
 */
export function rewriteIn(
  ts: TypeScript,
  program: ts.Program,
  config: PluginOptions,
  file: ts.SourceFile,
): Rewritten | undefined {
  const analysis = memo(analyses, program, () => {
    const { configFilePath } = program.getCompilerOptions();
    const folder =
      typeof configFilePath === "string" ? path.dirname(configFilePath) : program.getCurrentDirectory();
    const strict = withNullChecks(ts, program);
    return new Analysis(
      { ts, program: strict, checker: strict.getTypeChecker() },
      { strategies: strategyFiles(config, folder), runsSources: false, readFile: readText },
    );
  });
  const rewriter = new Rewriter(analysis, file);
  const rewrite = rewriter.rewrite();
  const errors = [...analysis.checkMarks(file), ...rewriter.errors];
  return rewrite || errors.length > 0 || mayHaveMarks(file.text) ? { rewrite, errors } : undefined;
}
