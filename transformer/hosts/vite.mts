import MagicString from "magic-string";
import { memo } from "../compiler/compiler.js";
import { normalise, stampOf } from "../program/files.js";
import { type Alias, hostOptions, type RunnerOptions } from "../program/config/plugin-options.js";
import { invalidateWorkspaces } from "../program/workspace.js";
import { announce, rewriteText, type Rewriting, sourceMapOf } from "./rewriting.js";

export type ViteOptions = RunnerOptions;

type DefineCacheKey = (generator: (module: { id: string; sourceCode: string }) => string | false) => void;

interface VitestContext {
  vitest?: {
    config: { watch: boolean };
    vite: { watcher: { on(event: "all", listener: (event: string, file: string) => void): void } };
  };
  defineCacheKeyGenerator?: DefineCacheKey;
  experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

type Transformed = { code: string; map: string } | null;

interface ViteAlias {
  find: string | RegExp;
  replacement: string;
}

/** The part of Vite's `Plugin` that is used, so that the types suit every version of Vite. */
export interface VitePlugin {
  name: string;
  enforce: "pre";
  config(): { optimizeDeps: { exclude: string[] } };
  configResolved(config: { root: string; resolve?: { alias?: readonly ViteAlias[] } }): void;
  configureServer(server: object): void;
  configureVitest(context: object): void;
  watchChange(file: string): void;
  transform(
    this: { addWatchFile(file: string): void; environment?: object },
    code: string,
    id: string,
  ): Transformed;
}

interface ModuleGraph {
  getModuleById(id: string): object | undefined;
  invalidateModule(module: object): void;
}

/** Each module's dependencies. Vitest makes a plugin for each project and browser, and they share one watcher. */
const dependents = new Map<ModuleGraph, Map<string, string[]>>();
let vitestWatcher: object | undefined;

/** When a module's import changes, Vite keeps the module's transformed code, which may hold an old schema. */
function fileChanged(name: string): void {
  invalidateWorkspaces();
  const file = normalise(name);
  for (const [graph, modules] of dependents) {
    for (const [id, dependencies] of modules) {
      const module = dependencies.includes(file) && graph.getModuleById(id);
      if (module) graph.invalidateModule(module);
    }
  }
}

function aliasesOf(root: string, given: readonly ViteAlias[] = []): Alias[] {
  return given
    .filter(({ replacement }) => typeof replacement === "string")
    .map(({ find, replacement }) => ({
      pattern: typeof find === "string" ? `^${find.replace(/[^\w]/g, "\\$&")}(?=/|$)` : find.source,
      flags: typeof find === "string" ? "" : find.flags,
      replacement,
      root,
    }));
}

/** The file of a module. A virtual one has none, whatever its id looks like. */
function fileOf(id: string): string | undefined {
  const [name, query = ""] = id.split("?");
  return /\b(?:raw|url)\b/.test(query) || stampOf(name) === "" ? undefined : name;
}

/** Vite forgets the watched files of a transform that throws, and the fix may well be in one of them. */
function throwingWhenRun(code: string, { message }: Error): MagicString {
  const text = JSON.stringify(message);
  const start = /^#!.*\s/.exec(code)?.[0].length ?? 0;
  return new MagicString(code).appendLeft(start, `throw Object.assign(new Error(${text}),{stack:${text}});`);
}

export default function arbitype(options: ViteOptions = {}): VitePlugin {
  let host = hostOptions(options, process.cwd());
  let serverGraph: ModuleGraph | undefined;
  announce("vite");

  const rewritten = (code: string, file: string, watch: Rewriting["watch"]): MagicString | undefined => {
    try {
      return rewriteText(file, code, { ...host, loading: "import", watch });
    } catch (thrown) {
      if (!vitestWatcher) throw thrown;
      return throwingWhenRun(code, thrown as Error);
    }
  };

  return {
    name: "arbitype",
    enforce: "pre",
    // Only Vitest up to 4.0 loads this entry, and bundling for a page would fail where it is missing.
    config: () => ({ optimizeDeps: { exclude: ["vitest/suite"] } }),
    configResolved({ root, resolve }) {
      host = { ...hostOptions(options, root), aliases: aliasesOf(root, resolve?.alias) };
    },
    configureServer(server) {
      // Vite 5 has one graph, and no environments.
      if (!("environments" in server)) serverGraph = (server as { moduleGraph?: ModuleGraph }).moduleGraph;
    },
    configureVitest(context: VitestContext) {
      // Only the root's server watches files, and it tells no plugin of a project.
      const watcher = context.vitest?.config.watch ? context.vitest.vite.watcher : undefined;
      if (watcher && watcher !== vitestWatcher) watcher.on("all", (_event, file) => fileChanged(file));
      vitestWatcher = watcher;
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      // Vitest's module cache goes by a file's own text, so a file that rests on others stays out of it.
      define?.(({ id, sourceCode }) => {
        const file = fileOf(id);
        try {
          return file && rewritten(sourceCode, file, () => {}) ? false : "";
        } catch {
          return false;
        }
      });
    },
    watchChange: fileChanged,
    transform(code, id) {
      const file = fileOf(id);
      if (file === undefined) return null;
      const { moduleGraph } = (this.environment ?? {}) as { moduleGraph?: ModuleGraph };
      const text = rewritten(code, file, (dependencies) => {
        for (const dependency of dependencies) this.addWatchFile(dependency);
        const graph = moduleGraph ?? serverGraph;
        if (graph) memo(dependents, graph, () => new Map()).set(id, dependencies);
      });
      return text ? { code: text.toString(), map: sourceMapOf(text, file) } : null;
    },
  };
}
