/** Rewrites the files that hold a call, on their way to the project's own loader. */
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

/** A loader's hook for `require` makes CommonJS. Node's own type stripping leaves an ES module as it is. */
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
