/** One side of some modules that share a tsconfig: their exports, with the type and the code of each. */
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

/** The specifier by which a file of our own imports a module whose types are declarations. */
export const SUBJECT = "arbitype-compared";

export class Version {
  readonly analysis: Analysis;
  readonly graph: CodeGraph;
  readonly literals: LiteralFinder;
  /** The files whose `register` calls hold. */
  readonly strategies: string[];
  private readonly exported = new Map<ts.SourceFile, Map<string, ts.Symbol>>();
  /** Stands in for the user's module, where that is JavaScript. */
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
    // The settings are today's, since an old revision may be from before there were any.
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

  /** The values that a file exports, by name, each past any re-export. */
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

  /** What is wrong with a file. Its types are checked only if `isChecked`, and as far as the project's own options would. */
  errorsIn(name: string, isChecked: boolean): Map<string, string> {
    const { ts, program } = this.graph.compiler;
    const file = program.getSourceFile(name);
    if (file === undefined || !/\.[cm]?tsx?$/.test(name)) return new Map();
    const { strictNullChecks, strict } = this.config.options;
    // Types are read with `null` in them, which a project that is not strict was never written for.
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
/** Those for what is unused, for types that are not installed, and for what depends on the kind of module. */
const NO_FAULT = [6133, 6138, 6192, 6196, 6198, 2307, 2580, 2584, 2591, 2882, 7016, 1286, 1287, 1295];
