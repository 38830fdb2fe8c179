/** Compiles one side's modules ahead of time, since the guarded process may neither register a loader nor run a plugin. */
import { isBuiltin } from "node:module";
import path from "node:path";
import MagicString from "magic-string";
import { memo } from "../../../transformer/compiler/compiler.js";
import { Rewriter } from "../../../transformer/emit/rewriter.js";
import { applyToText } from "../../../transformer/emit/text.js";
import { loadToolchain } from "../../../transformer/program/typescript.js";
import { formatError } from "../../../transformer/program/workspace.js";
import { instrument } from "../../probes/instrumenter.js";
import { type Module, packageOf, type SideName, STAND_INS } from "../assignment.js";
import { CODE } from "../changes/git.js";
import type { Version } from "../version.js";
import type { Compiled, Toolchain } from "./toolchain.js";
import { isEsModule } from "./typescript.js";

/**
 * Stands in for the side and the file's name in code with probes. It is replaced after compiling, so that a file that
 * is the same on both sides is compiled only once.
 */
const NAME = "__arbitypeProbedFile__";
const HAS_CALLS = /["']arbitype["']/;
const STYLE = /\.(?:css|s[ac]ss|less|styl|pcss)$/;
const MOST_ENTRANCES = 4;

/**
 * Returns module code for an asset, such as JSON or CSS, as a test would import it. Returns `undefined` if the
 * toolchain should compile the file, as code or with a plugin.
 */
function assetCode(id: string, text: () => string, hasPlugins: boolean): string | undefined {
  const [file, query = ""] = id.split("?");
  const exporting = (value: string): string => `exports.__esModule = true; exports.default = ${value};`;
  if (/^(?:raw|inline)$/.test(query)) return exporting(JSON.stringify(text()));
  if (file.endsWith(".json") && !query) return `module.exports = JSON.parse(${JSON.stringify(text())});`;
  // In a CSS module, each class name maps to itself.
  if (STYLE.test(file) || /\btype=style\b/.test(query))
    return exporting('new Proxy({}, { get: (_, name) => (typeof name === "string" ? name : undefined) })');
  const isUrl = query === "url" || (!CODE.test(file) && !hasPlugins);
  return isUrl ? exporting(JSON.stringify(`/${path.posix.basename(file)}`)) : undefined;
}

/** Returns a file's text with schemas added to its arbitype calls, and with probes if `probes` is given. */
function edited({ analysis, tree }: Version, file: string, probes?: { countsLines: boolean }): string {
  const text = new MagicString(tree.read(file) ?? "");
  if (probes) instrument(loadToolchain().ts, NAME, text, { ...probes, countsSteps: true }, file);
  const source = HAS_CALLS.test(text.original) ? analysis.compiler.program.getSourceFile(file) : undefined;
  const rewriter = source && new Rewriter(analysis, source);
  const rewrite = rewriter?.rewrite();
  if (rewriter?.errors.length) throw new Error(formatError(rewriter.errors[0]));
  if (rewrite) applyToText(text, rewrite, file, "import");
  return text.toString();
}

/** Caches each toolchain's output, keyed by a module's id, options and text. */
const outputs = new WeakMap<Toolchain, Map<string, Promise<Compiled>>>();

export class Bundler {
  private readonly plain = new Map<string, Promise<Module>>();
  private readonly withProbes = new Map<string, Promise<string>>();

  constructor(
    private readonly version: Version,
    private readonly side: SideName,
    private readonly toolchain: Toolchain,
    /** The installed packages that Node cannot load, and that are compiled like the project's own files. */
    private readonly inlined: ReadonlySet<string>,
    /** After this timestamp no more modules are compiled, so a bundle may be incomplete and must not be used. */
    private readonly deadline: number,
  ) {}

  private compile(id: string, isFile: boolean, probes?: { countsLines: boolean }): Promise<Compiled> {
    const { toolchain, version } = this;
    const original = isFile ? version.tree.read(id) : undefined;
    const text = (): string | undefined => original && edited(version, id, probes);
    // Defer a compile error until the module is imported, since it may never be.
    const failing = ({ message }: Error): Compiled => ({
      code: `throw new SyntaxError(${JSON.stringify(`${id}: ${message}`)});`,
      specifiers: [],
    });
    const key = `${id}\0${version.tree.emitOptionsOf(id)}\0${probes?.countsLines}\0${HAS_CALLS.test(original ?? "") ? text() : original}`;
    return memo(
      memo(outputs, toolchain, () => new Map()),
      key,
      () => toolchain.compile(id, text(), version.tree).catch(failing),
    );
  }

  private async moduleOf(id: string): Promise<Module> {
    const { toolchain, version } = this;
    const { tree } = version;
    const isFile = path.isAbsolute(id) && tree.has(id);
    const text = (): string => tree.read(id.split("?")[0]) ?? "";
    const asset = path.isAbsolute(id) ? assetCode(id, text, toolchain.hasPlugins) : undefined;
    if (asset !== undefined) return { code: asset, imports: {} };
    const { specifiers, ...compiled } = await this.compile(id, isFile);
    const imports: Module["imports"] = {};
    for (const specifier of specifiers)
      if (!isBuiltin(specifier) && !STAND_INS.includes(specifier))
        imports[specifier] = await toolchain.resolve(specifier, id, tree);
    return { ...compiled, imports };
  }

  /** Whether a module is compiled here. Node loads any other. */
  private isBundled(id: string | undefined): id is string {
    const { tree, strategies } = this.version;
    if (id === undefined || id.endsWith(".node")) return false;
    const [file] = id.split("?");
    if (!path.isAbsolute(file)) return id.startsWith("\0");
    if (!tree.has(file)) return this.toolchain.hasPlugins && tree.isOwn(file);
    if (tree.isOwn(file) || strategies.includes(file) || !(CODE.test(file) || file.endsWith(".json")))
      return true;
    return (
      this.inlined.has(packageOf(file) ?? "") && (!CODE.test(file) || isEsModule(file, tree.read(file) ?? ""))
    );
  }

  /**
   * Compiles `roots` and the modules that they import. The keys of `probed` are the files that get probes. A value of
   * true means that the file gets a probe on each statement too.
   */
  async bundle(
    roots: readonly string[],
    probed: ReadonlyMap<string, boolean>,
  ): Promise<Record<string, Module>> {
    const modules: Record<string, Module> = {};
    const ids = new Set(roots.filter((id) => this.isBundled(id)));
    for (const id of ids) {
      if (Date.now() > this.deadline) break;
      const countsLines = CODE.test(id) ? probed.get(id) : undefined;
      modules[id] = { ...(await memo(this.plain, id, () => this.moduleOf(id))) };
      if (countsLines !== undefined)
        modules[id].probed = await memo(this.withProbes, `${id} ${countsLines}`, async () => {
          const { code } = await this.compile(id, true, { countsLines });
          return code.replace(`"${NAME}"`, () => JSON.stringify(`${this.side} ${id}`));
        });
      for (const target of Object.values(modules[id].imports)) if (this.isBundled(target)) ids.add(target);
    }
    return this.toolchain.hasPlugins ? modules : withAwaits(modules);
  }
}

/** Returns `targets` and every module that imports one of them, directly or indirectly. */
function importersOf(modules: Record<string, Module>, targets: readonly string[]): Set<string> {
  const importers = new Map<string | undefined, string[]>();
  for (const [id, { imports }] of Object.entries(modules))
    for (const target of Object.values(imports)) memo(importers, target, () => []).push(id);
  const found = new Set(targets);
  for (const id of found) for (const importer of importers.get(id) ?? []) found.add(importer);
  return found;
}

/**
 * Marks each module that depends on a top-level `await` as async, and lists its static imports in `awaits`. Those are
 * loaded before the module starts, since `require` cannot await them.
 */
function withAwaits(modules: Record<string, Module>): Record<string, Module> {
  const waiting = Object.keys(modules).filter((id) => modules[id].isAsync);
  for (const id of importersOf(modules, waiting)) {
    const { code, imports } = modules[id];
    // Match only static imports. The compiler emits them at the start of a line, and dynamic ones inside a callback.
    const eager = Array.from(
      code.matchAll(/^(?:(?:const|var) \w+ = )?(?:\w+\()*require\(["'](.*?)["']\)/gm),
      ([, one]) => one,
    );
    modules[id] = {
      ...modules[id],
      isAsync: true,
      awaits: eager.filter((specifier) => specifier in imports),
    };
  }
  return modules;
}

/**
 * Returns modules that import `file`, to try loading ahead of it if an import cycle makes it fail when loaded first.
 * Index files are the likeliest to work, so they lead the list.
 */
export function entrancesTo(modules: Record<string, Module>, file: string): string[] {
  const rank = (id: string): number => id.split("/").length - (/\/index\.\w+$/.test(id) ? 100 : 0);
  const shared = (id: string): number => [...id].findIndex((character, at) => character !== file[at]);
  return [...importersOf(modules, [file])]
    .filter((id) => id !== file)
    .sort((a, b) => rank(a) - rank(b) || shared(b) - shared(a))
    .slice(0, MOST_ENTRANCES);
}
