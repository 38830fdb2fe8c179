import MagicString from "magic-string";
import { memo } from "../compiler/compiler.js";
import { applyToText } from "../emit/text.js";
import { isProjectSource, normalise } from "../program/files.js";
import {
  failureOf,
  hostOptions,
  invalidateWorkspaces,
  workspaceOf,
  type Outcome,
  type RunnerOptions,
} from "../program/workspace.js";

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

/** The part of Vite's `Plugin` that is used, so that the types suit every version of Vite. */
export interface VitePlugin {
  name: string;
  enforce: "pre";
  configResolved(config: { root: string }): void;
  configureVitest(context: object): void;
  watchChange(file: string): void;
  transform(
    this: { addWatchFile(file: string): void; environment?: object },
    code: string,
    id: string,
  ): { code: string; map: string } | null;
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

export default function arbitype(options: ViteOptions = {}): VitePlugin {
  let host = hostOptions(options, process.cwd());
  const outcomeOf = (code: string, id: string): (Outcome & { file: string; source: string }) | undefined => {
    const [name, query = ""] = id.split("?");
    const isDone = code.includes("\nfunction __arbitype(");
    if (!isProjectSource(name) || /\b(?:raw|url)\b/.test(query) || isDone) return undefined;
    const file = normalise(name);
    const source = code.replace(/^\ufeff/, "");
    return { ...workspaceOf(file, host).outcomeFor(file, source), file, source };
  };
  return {
    name: "arbitype",
    enforce: "pre",
    configResolved({ root }) {
      host = hostOptions(options, root);
    },
    configureVitest(context: VitestContext) {
      // Only the root's server watches files, and it tells no plugin of a project.
      const watcher = context.vitest?.config.watch ? context.vitest.vite.watcher : undefined;
      if (watcher && watcher !== vitestWatcher) watcher.on("all", (_event, file) => fileChanged(file));
      vitestWatcher = watcher;
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      // Vitest's module cache goes by a file's own text, so a file that rests on others stays out of it.
      define?.(({ id, sourceCode }) => {
        const outcome = outcomeOf(sourceCode, id);
        return outcome?.rewrite || outcome?.errors.length ? false : "";
      });
    },
    watchChange: fileChanged,
    transform(code, id) {
      const outcome = outcomeOf(code, id);
      if (outcome === undefined) return null;
      const { rewrite, errors, dependencies, file, source } = outcome;
      for (const dependency of dependencies) this.addWatchFile(dependency);
      const { moduleGraph } = (this.environment ?? {}) as { moduleGraph?: ModuleGraph };
      if (moduleGraph) memo(dependents, moduleGraph, () => new Map()).set(id, dependencies);
      const text = new MagicString(source);
      if (errors.length > 0) {
        const failure = failureOf(errors);
        if (!vitestWatcher) throw failure;
        // Vite forgets the watched files of a transform that throws, and the fix may well be in one of them.
        const message = JSON.stringify(failure.message);
        const start = /^#!.*\s/.exec(source)?.[0].length ?? 0;
        text.appendLeft(start, `throw Object.assign(new Error(${message}),{stack:${message}});`);
      } else if (rewrite) {
        applyToText(text, rewrite);
      } else {
        return null;
      }
      return {
        code: text.toString(),
        map: text.generateMap({ source: file, hires: "boundary", includeContent: true }).toString(),
      };
    },
  };
}
