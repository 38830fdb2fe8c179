/** The plugin for `bun test`. */
import path from "node:path";
import { rewriteText } from "./rewriting.js";
import { normalise, readText } from "../program/files.js";
import { workspaceOf } from "../program/workspace.js";

interface Bun {
  plugin(plugin: {
    name: string;
    setup(build: {
      onLoad(
        options: { filter: RegExp },
        load: (file: { path: string }) => { contents: string; loader: string },
      ): void;
    }): void;
  }): void;
}

/**
 * Installs the plugin. Bun treats a file differently once a plugin has loaded it, so the filter matches only the files
 * that probably call arbitype.
 */
export function installInBun(): void {
  const { users } = workspaceOf(normalise("package.json"));
  const names = users.map((file) => path.resolve(file).replace(/[^\w]/g, "\\$&"));
  const isModule = (file: string): boolean => /\b(?:import|export)\b/.test(readText(file) ?? "");
  (globalThis as unknown as { Bun: Bun }).Bun.plugin({
    name: "arbitype",
    setup: (build) =>
      build.onLoad(
        { filter: new RegExp(`^(?:${names.filter((_, at) => isModule(users[at])).join("|")})$`) },
        ({ path: file }) => {
          const text = readText(file) ?? "";
          const edited = rewriteText(file, text, { loading: "import", watch: () => {} });
          return { contents: edited?.toString() ?? text, loader: file.endsWith("x") ? "tsx" : "ts" };
        },
      ),
  });
}
