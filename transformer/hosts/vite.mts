import path from "node:path";
import MagicString from "magic-string";
import { applyToText } from "../emit/text.js";
import { checkOptionNames, strategyFiles, type PluginOptions } from "../plugin-options.js";
import { normalise, SOURCE } from "./files.js";
import { invalidateWorkspaces, workspaceOf, type HostOptions } from "./workspace.js";

export interface ViteOptions extends PluginOptions {
  /** The tsconfig to use for every file. By default each file gets the nearest one that includes it. */
  tsconfig?: string;
}

/** The part of Vite's `Plugin` that is used, so that the types suit every version of Vite. */
export interface VitePlugin {
  name: string;
  enforce: "pre";
  configResolved(config: { root: string }): void;
  watchChange(): void;
  transform(
    this: { addWatchFile(file: string): void },
    code: string,
    id: string,
  ): { code: string; map: string } | null;
}

export default function arbitype(options: ViteOptions = {}): VitePlugin {
  checkOptionNames(options, ["strategies", "tsconfig"]);
  let host: HostOptions = {};
  return {
    name: "arbitype",
    enforce: "pre",
    configResolved({ root }) {
      host = {
        strategies: strategyFiles(options, root),
        tsconfig: options.tsconfig && path.resolve(root, options.tsconfig),
      };
    },
    watchChange: invalidateWorkspaces,
    transform(code, id) {
      const [name, query = ""] = id.split("?");
      const isDone = code.includes("\nfunction __arbitype(");
      if (
        !SOURCE.test(name) ||
        !path.isAbsolute(name) ||
        name.includes("/node_modules/") ||
        /\b(?:raw|url)\b/.test(query) ||
        isDone
      )
        return null;
      const file = normalise(name);
      const source = code.replace(/^\ufeff/, "");
      const { plan, errors, dependencies } = workspaceOf(file, host).outcomeFor(file, source);
      for (const dependency of dependencies) this.addWatchFile(dependency);
      if (errors.length > 0)
        throw Object.assign(new Error(errors.join("\n\n")), { stack: errors.join("\n\n") });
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
