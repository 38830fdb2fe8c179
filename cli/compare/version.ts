/** The old or new version of a group of modules that share a tsconfig: their exports, with each one's type and code. */
import path from "node:path";
import type * as ts from "typescript";
import { type Compiler, memo } from "../../transformer/compiler/compiler.js";
import { packageSettings } from "../../transformer/compiler/package-settings.js";
import { normalise } from "../../transformer/program/files.js";
import type { Config } from "../../transformer/program/config/tsconfig.js";
import { formatError } from "../../transformer/program/workspace.js";
import { Analysis } from "../../transformer/sites/analysis.js";
import { LiteralFinder } from "../../transformer/sites/literals.js";
import { CodeGraph, type Reach } from "./changes/code-graph.js";
import type { ModuleFiles } from "./sources.js";
import type { Tree } from "./tree.js";

/**
 * The made-up module name that the virtual file `Version.importer` imports. It resolves to the declaration file of a
 * compared JavaScript module.
 */
export const SUBJECT = "arbitype-compared";

export class Version {
  readonly analysis: Analysis;
  readonly graph: CodeGraph;
  readonly literals: LiteralFinder;
  /** The files whose `register` calls apply. */
  readonly strategies: string[];
  private readonly exported = new Map<ts.SourceFile, Map<string, ts.Symbol>>();
  /** The path of a virtual TypeScript file that imports the compared module, used when that module is JavaScript. */
  private readonly importer = normalise("__arbitype_compare__.ts");

  constructor(
    readonly tree: Tree,
    entries: readonly ModuleFiles[],
    readonly config: Config,
    read: Tree["read"],
    isEdited: (file: string) => boolean,
  ) {
    const [first] = entries;
    const isDeclared = first !== undefined && first.code !== first.types;
    const homes = isDeclared ? [this.importer] : entries.map(({ types }) => types);
    const listed = homes.flatMap((file) => packageSettings(path.posix.dirname(file), read).strategies);
    this.strategies = [...new Set([...config.strategies, ...listed])];
    if (isDeclared) {
      tree.texts.set(this.importer, `import * as subject from "${SUBJECT}";\nexport { subject };`);
      tree.aliases.set(SUBJECT, first.types);
    }
    const types = tree.compile(
      [...homes, ...this.strategies, this.importer].filter((file) => tree.read(file) !== undefined),
      config,
      "types",
    );
    // Read the settings from the current files, since an old revision may predate them.
    this.analysis = new Analysis(types, {
      strategies: config.strategies,
      runsSources: true,
      readFile: read,
      isUnprepared: true,
    });
    this.graph = new CodeGraph(
      isDeclared ? tree.compile([first.code], config, "code") : types,
      tree,
      isEdited,
    );
    this.literals = new LiteralFinder(this.graph.compiler);
  }

  /** The file from which the types of `entry` are derived. */
  homeOf({ code, types }: ModuleFiles): ts.SourceFile {
    return this.analysis.compiler.program.getSourceFile(
      code === types ? types : this.importer,
    ) as ts.SourceFile;
  }

  /** Maps the name of each value that a file exports to its symbol, with re-exports resolved. */
  exportsOf({ ts, program, checker }: Compiler, name: string): Map<string, ts.Symbol> {
    const file = program.getSourceFile(name);
    const module = file && checker.getSymbolAtLocation(file);
    if (module === undefined) return new Map();
    return memo(this.exported, file as ts.SourceFile, () => {
      const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
      const named = checker
        .getExportsOfModule(module)
        .filter(({ name: key }) => key !== "prototype")
        .map((one) => [one.name, one] as const);
      const all = [...(whole ? [["default", whole] as const] : []), ...named];
      const resolved = all.map(
        ([key, one]) =>
          [key, one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one] as const,
      );
      return new Map(resolved.filter(([, { flags }]) => flags & ts.SymbolFlags.Value));
    });
  }

  reachOf(name: string, { code }: ModuleFiles): Reach {
    const { compiler } = this.graph;
    const file = compiler.program.getSourceFile(code);
    return file
      ? this.graph.reachOf(this.exportsOf(compiler, code).get(name), file)
      : { units: [], digest: "" };
  }

  /**
   * Returns a file's type errors if `isChecked`, and otherwise its syntax errors. Type errors that may come only from
   * arbitype's compiler options are left out. Each key is a message, and its value is that message with its location.
   */
  errorsIn(name: string, isChecked: boolean): Map<string, string> {
    const { ts, program } = this.graph.compiler;
    const file = program.getSourceFile(name);
    if (file === undefined || !/\.[cm]?tsx?$/.test(name)) return new Map();
    const { strictNullChecks, strict } = this.config.options;
    // The file is checked with `strictNullChecks` on, whatever the project's setting. If the project has it off, its
    // code may have many such errors, so only unresolved names are reported.
    const counts = ({ code }: ts.Diagnostic): boolean =>
      (strictNullChecks ?? strict) ? !NO_FAULT.includes(code) : NOT_FOUND.includes(code);
    const all = isChecked
      ? program.getSemanticDiagnostics(file).filter(counts)
      : program.getSyntacticDiagnostics(file);
    return new Map(
      all.map(({ messageText, start = 0 }) => {
        const message = ts.flattenDiagnosticMessageText(messageText, " ");
        return [message, formatError({ message, location: { file, start, length: 0 } })];
      }),
    );
  }
}

/** The codes of TypeScript's errors for a name or an export that is not found. */
const NOT_FOUND = [2304, 2305, 2552, 2724];
/**
 * The codes of errors to ignore: unused code, types that are not installed, and errors that depend on module format.
 */
const NO_FAULT = [6133, 6138, 6192, 6196, 6198, 2307, 2580, 2584, 2591, 2882, 7016, 1286, 1287, 1295];
