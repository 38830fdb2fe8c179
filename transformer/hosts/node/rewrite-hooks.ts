/** Rewrites the files that call arbitype, before the project's own loader compiles them. */
import path from "node:path";
import type { Loading } from "../../emit/text.js";
import { isProjectSource } from "../../program/files.js";
import { rewriteText } from "../rewriting.js";
import { commonJsLoader } from "./internals.js";
import type { Watcher } from "./registration.js";
import { type Substitute, substituteInImport } from "./substitution.js";

let watcher: Watcher | undefined;

export function initialize(port: Watcher | undefined): void {
  watcher = port;
}

/**
 * Chooses whether added modules are loaded with `import` or `require`. A loader that hooks `require` produces CommonJS,
 * but Node's own type stripping leaves an ES module as an ES module, even if it was required.
 */
function loadingFor(file: string, text: string, via: Loading): Loading {
  const hasLoader = path.extname(file) in commonJsLoader()._extensions;
  if (via === "import" || hasLoader) return via;
  return /^\s*(?:import\s*(?!type\b)[\w{*"']|export\s)/m.test(text) && !file.endsWith(".cts")
    ? "import"
    : "require";
}

export const rewriting: Substitute = {
  applies: isProjectSource,
  edit: (file, text, via) =>
    rewriteText(file, text, {
      loading: loadingFor(file, text, via),
      watch: (dependencies) => watcher?.postMessage(dependencies),
    })?.toString(),
};

export const load = substituteInImport(rewriting);
