import Module, { isBuiltin } from "node:module";
import { isProjectSource } from "../../program/files.js";
import { commonJsLoader, type Loadable } from "./internals.js";
import { loadSource, type Loaded } from "./load.js";
import { resolveImport, sourceOf } from "./resolve.js";

/**
 * Chooses the format to compile a required file to. Before Node 22.15, the imports of a required ES module bypass the
 * hooks, so such a module is compiled to CommonJS, or refused if an installed package requires it.
 */
function requirable(natural: Loaded["format"], { parent }: Loadable, file: string): Loaded["format"] {
  if (natural === "commonjs" || "registerHooks" in Module) return natural;
  if (!parent?.filename?.includes("node_modules")) return "commonjs";
  // A test runner that catches this error retries with `import`.
  throw Object.assign(new Error(`${file} is an ES module. Load it with import().`), {
    code: "ERR_REQUIRE_ESM",
  });
}

/** Teaches `require` to find and run TypeScript. */
export function hookRequire(watch: (dependencies: string[]) => void): void {
  const loader = commonJsLoader();
  const resolveFilename = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (request, parent, ...rest) => {
    const found = parent?.filename && !isBuiltin(request) && resolveImport(request, parent.filename);
    try {
      return resolveFilename(found || request, parent, ...rest);
    } catch (error) {
      // Falls back to the TypeScript source, since a package's `imports` or `exports` may name unbuilt output.
      const source = sourceOf(/^Cannot find module '(.*)'$/.exec((error as Error).message)?.[1] ?? "");
      if (source === undefined) throw error;
      return resolveFilename(source, parent, ...rest);
    }
  };
  for (const extension of [".ts", ".tsx", ".mts", ".cts"]) {
    const previous = loader._extensions[extension] ?? loader._extensions[".js"];
    loader._extensions[extension] = (module, file) => {
      if (!isProjectSource(file)) return previous(module, file);
      const { format, source } = loadSource(file, watch, (natural) => requirable(natural, module, file));
      module._compile(source, file, format);
    };
  }
}
