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

/**
 * For each module graph, maps a module's id to the files that its rewrite depends on. This is global because Vitest
 * creates a plugin for each project and browser, and they share one watcher.
 */
const dependents = new Map<ModuleGraph, Map<string, string[]>>();
let vitestWatcher: object | undefined;

/**
 * Invalidates every module whose rewrite depends on the changed file. Vite would otherwise keep the module's
 * transformed code, which may contain an old schema.
 */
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

/**
 * The file that a module id refers to. Returns `undefined` for a `?raw` or `?url` import, and for a virtual module,
 * even if its id looks like a path.
 */
function fileOf(id: string): string | undefined {
  const [name, query = ""] = id.split("?");
  return /\b(?:raw|url)\b/.test(query) || stampOf(name) === "" ? undefined : name;
}

/**
 * Prefixes `code` with a `throw`, so that a compile error is reported when the module runs. If the transform itself
 * threw, Vite would forget its watched files, and the user's fix may be in one of them.
 */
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
    // Stops Vite from pre-bundling `vitest/suite`, which fails in a browser project if Vitest has no such entry. We
    // import that entry only under Vitest 4.0 and earlier.
    config: () => ({ optimizeDeps: { exclude: ["vitest/suite"] } }),
    configResolved({ root, resolve }) {
      host = { ...hostOptions(options, root), aliases: aliasesOf(root, resolve?.alias) };
    },
    configureServer(server) {
      // Vite 5 has no environments, so its single module graph is taken from the server.
      if (!("environments" in server)) serverGraph = (server as { moduleGraph?: ModuleGraph }).moduleGraph;
    },
    configureVitest(context: VitestContext) {
      // Subscribes to the watcher of Vitest's root server. Only that server watches files, and it does not notify the
      // plugins of Vitest's individual projects.
      const watcher = context.vitest?.config.watch ? context.vitest.vite.watcher : undefined;
      if (watcher && watcher !== vitestWatcher) watcher.on("all", (_event, file) => fileChanged(file));
      vitestWatcher = watcher;
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      // Keeps rewritten files out of Vitest's module cache, whose key covers only a file's own text.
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
