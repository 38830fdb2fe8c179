/**
 * The load hook for `deno test`. Deno strips types before any hook runs, so a file that calls arbitype is read from
 * disk and compiled here.
 */
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import { loadSource } from "./node/load.js";
import { rewriteText } from "./rewriting.js";
import { isProjectSource, readText } from "../program/files.js";

export const loadInDeno: LoadHook = (url, context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  const watch = (): void => {};
  if (!isProjectSource(file) || !rewriteText(file, readText(file) ?? "", { loading: "import", watch }))
    return next(url, context);
  return { ...loadSource(file, watch, () => "module"), shortCircuit: true };
};
