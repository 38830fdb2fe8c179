import MagicString from "magic-string";
import { applyToText } from "../emit/text.js";
import { isProjectSource, normalise } from "./files.js";
import {
  failureOf,
  hostOptions,
  invalidateWorkspaces,
  workspaceOf,
  type Outcome,
  type RunnerOptions,
} from "./workspace.js";

export type ViteOptions = RunnerOptions;

type DefineCacheKey = (generator: (module: { id: string; sourceCode: string }) => string | false) => void;

/** The part of Vite's `Plugin` that is used, so that the types suit every version of Vite. */
export interface VitePlugin {
  name: string;
  enforce: "pre";
  configResolved(config: { root: string }): void;
  configureVitest(context: object): void;
  watchChange(): void;
  transform(
    this: { addWatchFile(file: string): void },
    code: string,
    id: string,
  ): { code: string; map: string } | null;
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
    configureVitest(context: Record<string, DefineCacheKey | undefined>) {
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      // Vitest's module cache goes by a file's own text, so a file that rests on others stays out of it.
      define?.(({ id, sourceCode }) => {
        const outcome = outcomeOf(sourceCode, id);
        return outcome?.plan || outcome?.errors.length ? false : "";
      });
    },
    watchChange: invalidateWorkspaces,
    transform(code, id) {
      const outcome = outcomeOf(code, id);
      if (outcome === undefined) return null;
      const { plan, errors, dependencies, file, source } = outcome;
      for (const dependency of dependencies) this.addWatchFile(dependency);
      if (errors.length > 0) throw failureOf(errors);
      if (plan === undefined) return null;
      const text = new MagicString(source);
      applyToText(text, plan);
      return {
        code: text.toString(),
        map: text.generateMap({ source: file, hires: "boundary", includeContent: true }).toString(),
      };
    },
  };
}
