/** `arbitype prune`: finds the stored failures, one per line of a file, that no property can replay. */
import { existsSync, lstatSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import type * as ts from "typescript";
import { packageSettings } from "../transformer/compiler/package-settings.js";
import { packageAround } from "../transformer/compiler/package-root.js";
import { type Compiler, memo } from "../transformer/compiler/compiler.js";
import { hostOptionsIn, type OptionsOf } from "./host-options.js";
import { painter, type Terminal } from "./terminal.js";
import {
  decodeText,
  DEFAULT_FOLDER,
  edited,
  FORMAT,
  Handle,
  HEADER,
  heirsOf,
  type Line,
  parseFile,
  resolveSettings,
  splitLines,
  updateFile,
} from "../runtime/commands.js";
import { normalise, readText, shownFrom } from "../transformer/program/files.js";
import { linksOf } from "../transformer/derive/drafts/link.js";
import { Rewriter } from "../transformer/emit/rewriter.js";
import type { HostOptions } from "../transformer/program/config/plugin-options.js";
import { formatError, workspaceOf } from "../transformer/program/workspace.js";
import type { PropertyName, Schema, SchemaId, Site } from "../runtime/schema.js";

/** Maps each property's name to a function that returns whether the property could replay a stored line. */
type Readers = Map<PropertyName, (line: Line) => boolean>;

/** The codes of TypeScript's errors for a module, an export or a name that is not found. */
const NOT_FOUND = [2304, 2305, 2306, 2307, 2552, 2614, 2724, 2792, 2834, 2835, 7016];

/**
 * Throws if `file` has a syntax error or an unresolved import, or calls an unresolved `forAll`, `check` or `property`.
 * The transformer would not recognise such a call as a property, so its stored lines would look stale.
 */
function checkCompiles({ ts, program }: Compiler, file: ts.SourceFile): void {
  const isImported = ({ start = 0 }: ts.Diagnostic): boolean =>
    file.statements.some(
      (node) => ts.isImportDeclaration(node) && node.importClause && node.pos <= start && start < node.end,
    );
  const isOurs = ({ start = 0, length = 0 }: ts.Diagnostic): boolean =>
    /^(?:forAll|check|property)$/.test(file.text.slice(start, start + length));
  const isBuiltIn = ({ start = 0 }: ts.Diagnostic): boolean => file.text.startsWith("node:", start + 1);
  const [problem] = [
    ...program.getSyntacticDiagnostics(file),
    ...program
      .getSemanticDiagnostics(file)
      .filter((one) => NOT_FOUND.includes(one.code) && !isBuiltIn(one) && (isImported(one) || isOurs(one))),
  ];
  if (problem === undefined) return;
  const location = { file, start: problem.start ?? 0, length: 0 };
  throw new Error(
    formatError({ message: ts.flattenDiagnosticMessageText(problem.messageText, " "), location }),
  );
}

/**
 * Returns the `Readers` for the properties in a test file. No user code is run, so a property whose types need a
 * constructor or a registration is assumed to be able to replay every stored failure.
 */
function readersOf(source: string, text: string, options: HostOptions): Readers {
  const analysis = workspaceOf(source, options).projectOf(source).analyse(source, text);
  const parsed = analysis.compiler.program.getSourceFile(source) as ts.SourceFile;
  checkCompiles(analysis.compiler, parsed);
  const rewriter = new Rewriter(analysis, parsed);
  rewriter.rewrite();
  if (rewriter.errors.length > 0) throw new Error(formatError(rewriter.errors[0]).split("\n")[0]);
  const { table, properties } = rewriter;
  const file = { path: source, schemas: table.schemas as Schema[], literals: {}, properties };
  const needsUser = (id: SchemaId): boolean =>
    table.schemas[id].kind === "registered" || linksOf(table.schemas[id]).length > 0;
  return new Map(
    (rewriter.sites as Site[]).flatMap((site) => {
      if (site.property === undefined) return [];
      const isOpaque = table
        .reachable(site.parameters.filter((id) => typeof id === "number"))
        .some(needsUser);
      const fits = (line: Line): boolean =>
        isOpaque ||
        line.values === undefined ||
        new Handle(() => {}, { persist: false }, { ...site, file }, { explains: false })
          .open()
          .caseOf(line) !== undefined;
      return [[properties[site.property], fits]];
    }),
  );
}

/**
 * The files of a package that may contain a property. They are read only when a stored failure's property is not in its
 * test file, to see whether it has moved.
 */
class Tests {
  private texts: [file: string, text: string][] | undefined;
  private readonly names = new Map<string, PropertyName[] | undefined>();

  constructor(
    private readonly root: string,
    readonly optionsOf: OptionsOf,
  ) {}

  /** A file's properties, or `undefined` if it does not compile. */
  private propertiesIn(file: string, text: string): PropertyName[] | undefined {
    return memo(this.names, file, () => {
      try {
        return [...readersOf(file, text, this.optionsOf(file)).keys()];
      } catch {
        return undefined;
      }
    });
  }

  /**
   * Returns the file to which the property `owner` may have moved from the test file `source`. That is a file that has
   * a property with the same title or code or, if `source` no longer exists, a file with the same base name.
   */
  homeOf(owner: Line["owner"], source: string): string | undefined {
    this.texts ??= globSync("**/*.{ts,tsx,mts,cts}", { cwd: this.root, ignore: "**/node_modules/**" })
      .map((name) => normalise(path.join(this.root, name)))
      .map((file): [string, string] => [file, readText(file) ?? ""])
      .filter(([, text]) => /\b(?:forAll|check|property)\b/.test(text));
    const isHome = ([file, text]: [string, string]): boolean => {
      if (file === source) return false;
      if (path.basename(file) === path.basename(source) && !existsSync(source)) return true;
      const names = this.propertiesIn(file, text);
      if (names === undefined) return text.includes(owner.title?.split(" > ").at(-1) ?? "");
      return names.some(({ title, code }) => code === owner.code || (title !== "" && title === owner.title));
    };
    const [file] = this.texts.find(isHome) ?? [];
    return file && shownFrom(this.root, file);
  }
}

/**
 * Maps each stale line to the reason why it is stale. Throws if a line's property seems to have moved to another file.
 */
function staleLines(lines: readonly Line[], source: string, tests: Tests): Map<Line, string> {
  const isGone = lstatSync(source, { throwIfNoEntry: false }) === undefined;
  const text = isGone ? "" : readText(source);
  if (text === undefined) throw new Error(`${path.basename(source)} cannot be read`);
  const readers: Readers = isGone ? new Map() : readersOf(source, text, tests.optionsOf(source));
  const all = [...readers.keys()];
  const stale = lines.filter((line) => !heirsOf(line.owner, all).some((heir) => readers.get(heir)?.(line)));
  const reasonFor = ({ owner }: Line): string => {
    if (all.some(({ title, code }) => title === owner.title || code === owner.code))
      return "it no longer fits its property";
    const home = tests.homeOf(owner, source);
    if (home)
      throw new Error(`a property of it may now be in ${home}. Move its lines to match, or delete them`);
    return isGone ? "its test file is gone" : "its property is gone";
  };
  return new Map(stale.map((line) => [line, reasonFor(line)]));
}

function remove(file: string, lines: Iterable<Line>): void {
  const gone = new Set([...lines].map(({ text }) => text));
  updateFile(file, (bytes) => edited(decodeText(bytes), gone));
  const left = splitLines(decodeText(readFileSync(file)));
  if (left.every((line) => line.trim() === "" || HEADER.includes(line))) rmSync(file);
}

export async function prune(
  { write, folder }: { write: boolean; folder?: string | undefined },
  terminal: Terminal,
): Promise<number> {
  const { cwd, env, stdout, stderr } = terminal;
  const root = packageAround(path.resolve(cwd))?.root;
  if (root === undefined) throw new Error(`There is no package.json in ${cwd} or above it.`);
  const { options } = packageSettings(normalise(root), readText);
  const store =
    folder === undefined
      ? path.resolve(root, resolveSettings({}, options).persist || DEFAULT_FOLDER)
      : path.resolve(cwd, folder);
  if (folder !== undefined && !existsSync(store)) throw new Error(`${folder} does not exist.`);
  const paint = painter(stderr, env);
  let [count, code] = [0, 0];
  const names = globSync("**/*.{ts,tsx,mts,cts}.txt", { cwd: store, dot: true }).sort();
  const tests = new Tests(root, names.length > 0 ? await hostOptionsIn(terminal) : () => ({}));
  for (const name of names) {
    const file = path.join(store, name);
    const shown = shownFrom(cwd, file);
    try {
      const { version, lines } = parseFile(decodeText(readFileSync(file)));
      if (version > FORMAT) throw new Error(`it is in format ${version}, which needs a later arbitype`);
      const source = normalise(
        path.join(root, name.slice(0, -".txt".length).replace(/(?<=^|\/)__(?=\/)/g, "..")),
      );
      // Keep any line with a field that a later arbitype added, since this version cannot fully interpret the line.
      const stale = staleLines(
        lines.filter(({ extended }) => !extended),
        source,
        tests,
      );
      for (const [line, reason] of stale)
        stdout.write(`${shown}:${line.number}: ${reason}\n  ${line.text}\n`);
      if (write && stale.size > 0) remove(file, stale.keys());
      count += stale.size;
    } catch (thrown) {
      stderr.write(`${paint("red", "error:")} ${shown} was left as it is: ${(thrown as Error).message}\n`);
      code = 1;
    }
  }
  const lines = `${count} stale ${count === 1 ? "line" : "lines"}`;
  if (count === 0) stdout.write("No stale lines.\n");
  else stdout.write(write ? `Removed ${lines}.\n` : `${lines}. \`arbitype prune --write\` removes them.\n`);
  return code;
}
