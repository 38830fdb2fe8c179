/** Uses the import graph to find which files could call arbitype, without parsing any of them. */
import { isInstalledPath } from "../compiler/compiler.js";
import { isOwnPath } from "../compiler/package-root.js";
import { spreading } from "../compiler/spread.js";
import { ARITIES } from "../sites/calls.js";
import { type Edge, type Graph, isImport, type Module } from "./graph.js";
import { type Statement, statementsIn, withoutComments, wordsIn } from "./scan.js";

const importedBy = (edges: Edge[]): string[] =>
  edges.flatMap((edge) => (isImport(edge) && edge.target) || []);

const isCallee = (name: string): boolean => Object.hasOwn(ARITIES, name);

/**
 * The local names that an import statement may bind to arbitype's functions. Returns `undefined` if the statement has
 * no names to go by, as with `export *` or `import()`.
 */
function namesFrom({ clause }: Statement, isFromUs: boolean): string[] | undefined {
  if (clause === undefined) return undefined;
  const code = withoutComments(clause);
  const isList = isFromUs && /^\s*\{/.test(code);
  const items = code.split(",").map(wordsIn);
  const names = items.flatMap((words) => (isList && !isCallee(words[0]) ? [] : (words.at(-1) ?? [])));
  return names.length > 0 || isList ? names : undefined;
}

/** Whether `code` uses `name` other than by calling it, and so might store or export it. */
function mayKeep(code: string, name: string): boolean {
  return new RegExp(String.raw`(?<![\w$])${name.replaceAll("$", "\\$")}(?![\w$]|\s*[(<])`).test(code);
}

/** Finds which modules may call arbitype. Its cached results are valid for only one version of the graph. */
export class Callers {
  private readonly reachesUs = spreading<string>({
    importsOf: (file) => this.importsOf(file),
    isSource: isOwnPath,
  });

  /** Whether a file may export one of our functions, under any name. */
  private readonly exportsOurs = spreading<string>({
    importsOf: (file) => this.importsOf(file).filter(this.reachesUs),
    isSource: isOwnPath,
    passes: (importer, imported) => this.handsOn(importer, imported),
  });

  constructor(private readonly graph: Graph) {}

  /** The files that `file` imports. For an installed file, only its direct imports of arbitype are followed. */
  private importsOf(file: string): string[] {
    const { graph } = this;
    if (!isInstalledPath(file)) return importedBy(graph.edgesFrom(file));
    const namesUs = graph.moduleAt(file)?.references.some(({ specifier }) => specifier.includes("arbitype"));
    return namesUs
      ? graph.edgesFrom(file).flatMap(({ target }) => (target && isOwnPath(target) ? target : []))
      : [];
  }

  /** The statements in `module` that may import one of arbitype's functions from the file `imported`. */
  private takingFrom(module: Module, text: string, imported: string): Statement[] {
    const specifiers = this.graph
      .edgesOf(module)
      .flatMap(({ target, specifier, isTypeOnly }) => (target === imported && !isTypeOnly ? specifier : []));
    if (specifiers.length === 0) return [];
    return statementsIn(module.file, text).filter(
      (statement) =>
        specifiers.includes(statement.reference.specifier) &&
        !statement.reference.isTypeOnly &&
        namesFrom(statement, isOwnPath(imported))?.length !== 0,
    );
  }

  private handsOn(importer: string, imported: string): boolean {
    const text = this.graph.textOf(importer) ?? "";
    const module = this.graph.moduleAt(importer);
    if (module === undefined || !/\bexports?\b/.test(text)) return false;
    return this.takingFrom(module, text, imported).some((statement) => {
      const rest = text.slice(0, statement.start) + text.slice(statement.end);
      const names = namesFrom(statement, isOwnPath(imported));
      return statement.reference.isPassedOn || (names?.some((name) => mayKeep(rest, name)) ?? true);
    });
  }

  /** Whether `module` may call arbitype. Pass its `text` if available, to save reading the file. */
  mayCall(module: Module, text?: string): boolean {
    const imports = importedBy(this.graph.edgesOf(module));
    const reaching = isOwnPath(module.file) ? [] : imports.filter(this.reachesUs);
    if (reaching.length === 0) return false;
    const isTaken = (imported: string): boolean =>
      this.takingFrom(module, (text ??= this.graph.textOf(module.file) ?? ""), imported).length > 0;
    return module.namesCallee || reaching.filter(this.exportsOurs).some(isTaken);
  }
}
