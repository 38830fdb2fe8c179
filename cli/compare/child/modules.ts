/** Loads one version's modules. Both versions have the same paths, so Node's own cache could not keep them apart. */
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import * as arbitype from "../../../runtime/index.js";
import type { Export, Module } from "../assignment.js";

const PARAMETERS = ["exports", "require", "module", "__filename", "__dirname", "__importMeta"];
/** What a bundler would turn into a URL or leave out. */
const ASSET = /\.(?:s?css|less|svg|png|jpe?g|gif|webp|woff2?)(?:\?.*)?$/;

const compiled = new WeakMap<Module, ReturnType<typeof compileFunction>>();

/** Node finds a dependency itself, unless that is only for `import` or is behind one of the project's `paths`. */
function isFound({ resolve }: NodeJS.Require, specifier: string): boolean {
  try {
    return Boolean(resolve(specifier));
  } catch {
    return false;
  }
}

export class Modules {
  private readonly loaded = new Map<string, { exports: unknown }>();

  constructor(
    private readonly modules: Record<string, Module>,
    private readonly hasProbes: boolean,
  ) {}

  load(file: string): unknown {
    const own = this.modules[file] as Module | undefined;
    const native = createRequire(file);
    if (own === undefined) return native(file);
    let module = this.loaded.get(file);
    if (module) return module.exports;
    this.loaded.set(file, (module = { exports: {} }));
    const require = (specifier: string): unknown => {
      const target = Object.hasOwn(own.imports, specifier) ? own.imports[specifier] : undefined;
      if (specifier === "arbitype" || ASSET.test(specifier)) return specifier === "arbitype" ? arbitype : {};
      return target && (target in this.modules || !isFound(native, specifier))
        ? this.load(target)
        : native(specifier);
    };
    // The inner function lets the code declare names such as `__dirname` for itself.
    const code = `(function(){${(this.hasProbes && own.probed) || own.code}\n}).call(this)`;
    if (!compiled.has(own)) compiled.set(own, compileFunction(code, PARAMETERS, { filename: file }));
    const [filename, dirname] = [path.resolve(file), path.resolve(file, "..")];
    const meta = { url: pathToFileURL(file).href, filename, dirname, env: {} };
    compiled
      .get(own)
      ?.call(
        module.exports,
        module.exports,
        Object.assign(require, { resolve: native.resolve }),
        module,
        filename,
        dirname,
        meta,
      );
    return module.exports;
  }

  /** What holds the value, and the value. */
  find({ file, names }: Export): [owner: unknown, value: unknown] {
    let [owner, value]: unknown[] = [undefined, file === undefined ? globalThis : this.load(file)];
    for (const [at, name] of names.entries()) {
      // A CommonJS module is its own default export.
      if (at > 0 || name !== "default" || "default" in Object(value))
        [owner, value] = [value, Object(value)[name]];
    }
    return [owner, value];
  }
}
