/** Node's hooks for `import`. Before Node 26 they run in a separate thread. */
import { realpathSync } from "node:fs";
import { isBuiltin, type LoadHook, type ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { isProjectSource } from "../../program/files.js";
import { formatOf, loadSource } from "./load.js";
import type { Watcher } from "./registration.js";
import { resolveImport, sourceOf } from "./resolve.js";

/**
 * Code that restores the full `require`. A CommonJS module loaded by a hook gets a limited `require` from Node, which
 * ignores `require.extensions`.
 */
const FULL_REQUIRE = 'require=require("node:module").createRequire(__filename);';

/** Matches the shebang and the directives, such as "use strict", which have to stay at the top of a file. */
const PROLOGUE = /^(?:#!.*\n)?(?:(?:\s|\/\/.*|\/\*[^]*?\*\/)*(["'])use \w+\1;?)*/;

let watcher: Watcher | undefined;
let entry: string | undefined;

export function initialize(port: Watcher | undefined): void {
  watcher = port;
}

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

export const resolve: ResolveHook = (specifier, context, next) => {
  if (context.parentURL === undefined) entry = specifier;
  const importer = pathOf(context.parentURL);
  const [, name, query] = /^(.[^?]*)?(.*)$/s.exec(specifier) as RegExpExecArray;
  const found = importer && name && !isBuiltin(name) && resolveImport(pathOf(name) ?? name, importer);
  if (found) return { url: pathToFileURL(realpathSync(found)).href + query, shortCircuit: true };
  // Falls back to the TypeScript source, since a package's `imports` or `exports` may name output that was never built.
  const unbuilt = (error: { url?: string }): { url: string; shortCircuit: true } => {
    const source = sourceOf(pathOf(error.url) ?? "");
    if (source === undefined) throw error;
    return { url: pathToFileURL(realpathSync(source)).href, shortCircuit: true };
  };
  try {
    const resolved = next(specifier, context);
    return resolved instanceof Promise ? resolved.catch(unbuilt) : resolved;
  } catch (error) {
    return unbuilt(error as { url?: string });
  }
};

export const load: LoadHook = (url, context, next) => {
  const file = pathOf(url);
  if (file === undefined || !isProjectSource(file)) return next(url, context);
  // Leaves a CommonJS entry file for `require` to compile, so that the hooks' thread does not load a second copy of the
  // compiler. That is safe because nothing imports the entry file's exports.
  if (url === entry && !isMainThread && formatOf(file) === "commonjs")
    return { format: "commonjs", shortCircuit: true };
  const { format, source } = loadSource(file, (files) => watcher?.postMessage(files));
  return {
    format,
    source: format === "module" ? source : source.replace(PROLOGUE, `$&${FULL_REQUIRE}`),
    shortCircuit: true,
  };
};
