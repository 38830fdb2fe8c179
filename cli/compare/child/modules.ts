/** Loads one version's modules. Both versions have the same paths, so Node's own cache could not keep them apart. */
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { compileFunction } from "node:vm";
import * as arbitype from "../../../runtime/index.js";
import { findUp, readText } from "../../../transformer/program/files.js";
import { type Export, META, type Module, packageOf, STAND_INS } from "../assignment.js";
import { TEST_API } from "./set-up.js";

type Exports = Record<string, unknown>;

/** The errors that Node throws when it loads a package that works only through a bundler. */
const FOR_BUNDLERS =
  /ERR_MODULE_NOT_FOUND|ERR_UNSUPPORTED_(?:DIR_IMPORT|NODE_MODULES_TYPE)|ERR_UNKNOWN_FILE_EXTENSION|ERR_IMPORT_A|SyntaxError/;

const compiled = new WeakMap<Module, ReturnType<typeof compileFunction>>();

/** The installed packages that Node could not load as they are. The command compiles them, and tries again. */
export const unloadable = new Set<string>();

/** Returns the namespace object that `import` would produce for `exports`, which may come from a CommonJS module. */
function namespaceOf(exports: unknown): Exports {
  const own = Object(exports) as Exports;
  const isNamespace = types.isModuleNamespaceObject(own) || (own.__esModule && "default" in own);
  return isNamespace ? own : Object.create(own, { default: { value: exports } });
}

/**
 * Returns the name to pass to Node's `require`, which is normally `specifier`. It is the resolved file, `target`, if
 * `require` cannot resolve `specifier` (as for an import-only package) or if an alias maps it to a different package.
 */
function nameForNode({ resolve }: NodeJS.Require, specifier: string, target: string | undefined): string {
  try {
    return target && packageOf(resolve(specifier)) !== packageOf(target) ? target : specifier;
  } catch {
    return target ?? specifier;
  }
}

/**
 * Whether Node treats `file` as an ES module. If so, the file belongs to the build that its package offers to `import`.
 */
function isForImport(file: string): boolean {
  const manifest = path.isAbsolute(file) ? findUp(path.dirname(file), "package.json") : undefined;
  return (
    file.endsWith(".mjs") || (manifest !== undefined && /"type":\s*"module"/.test(readText(manifest) ?? ""))
  );
}

export class Modules {
  private readonly loaded = new Map<string, { exports: unknown; failure?: { thrown: unknown } }>();

  constructor(
    private readonly modules: Record<string, Module>,
    private readonly hasProbes: boolean,
  ) {}

  /** Runs a module, unless it has already started, as in an import cycle. Returns a promise if the module is async. */
  load(id: string): Promise<unknown> | undefined {
    const own = this.modules[id] as Module | undefined;
    const known = this.loaded.get(id);
    if (known?.failure) throw known.failure.thrown;
    if (known) return undefined;
    const module = { exports: own ? {} : createRequire(id)(id) };
    const fail = (thrown: unknown): never => {
      Object.assign(module, { failure: { thrown } });
      throw thrown;
    };
    this.loaded.set(id, module);
    try {
      return own && this.run(id, own, module)?.catch(fail);
    } catch (thrown) {
      return fail(thrown);
    }
  }

  private run(id: string, own: Module, module: { exports: unknown }): Promise<unknown> | undefined {
    const scope = this.scopeOf(id, own, module);
    // The inner function lets the code declare names such as `__dirname` for itself.
    const code = `return (${own.isAsync ? "async " : ""}function(){${(this.hasProbes && own.probed) || own.code}\n}).call(this)`;
    if (!compiled.has(own)) compiled.set(own, compileFunction(code, Object.keys(scope), { filename: id }));
    const body = (): Promise<unknown> => compiled.get(own)?.apply(module.exports, Object.values(scope));
    if (!own.isAsync) return void body();
    return (async () => {
      for (const specifier of own.awaits ?? []) await this.import(id, specifier);
      return body();
    })();
  }

  /** The variables in scope for a module's code: those of CommonJS, and those that Vite's SSR output uses. */
  private scopeOf(id: string, own: Module, module: { exports: unknown }): Exports {
    const filename = path.resolve(id.replace(/^\0|\?.*/g, ""));
    const [dirname, exports] = [path.dirname(filename), module.exports as Exports];
    const { resolve } = createRequire(filename);
    const env = {
      MODE: "test",
      DEV: true,
      PROD: false,
      SSR: !("window" in globalThis),
      BASE_URL: "/",
      ...process.env,
    };
    const urlOf = (file: string): string => pathToFileURL(file).href;
    const meta = {
      url: urlOf(filename),
      filename,
      dirname,
      env,
      resolve: (name: string) => urlOf(own.imports[name] ?? resolve(name)),
    };
    const define = (name: string, get: () => unknown): unknown =>
      Object.defineProperty(exports, name, { enumerable: true, configurable: true, get });
    const importing = (specifier: string): Promise<Exports> => this.import(id, specifier);
    return {
      exports,
      module,
      require: Object.assign((specifier: string) => this.require(id, specifier), { resolve }),
      __filename: filename,
      __dirname: dirname,
      [META]: meta,
      __vite_ssr_import_meta__: meta,
      __vite_ssr_exports__: exports,
      __vite_ssr_import__: importing,
      __vite_ssr_dynamic_import__: importing,
      __vite_ssr_exportName__: define,
      __vite_ssr_exportAll__(all: Exports): void {
        for (const name in all)
          if (name !== "default" && name !== "__esModule" && !(name in exports))
            define(name, () => all[name]);
      },
    };
  }

  private targetOf(importer: string, specifier: string): string | undefined {
    const { imports } = this.modules[importer];
    return Object.hasOwn(imports, specifier) ? imports[specifier] : undefined;
  }

  private require(importer: string, specifier: string, isImport = false): unknown {
    if (STAND_INS.includes(specifier)) return specifier === "arbitype" ? arbitype : TEST_API;
    const target = this.targetOf(importer, specifier);
    if (target && target in this.modules) {
      if (this.load(target)) throw new Error(`${target} waits as it loads, so \`require\` cannot load it.`);
      return this.loaded.get(target)?.exports;
    }
    const native = createRequire(path.resolve(importer.replace(/^\0|\?.*/g, "")));
    try {
      return native(
        isImport && target && isForImport(target) ? target : nameForNode(native, specifier, target),
      );
    } catch (thrown) {
      const { code = "", name } = thrown as NodeJS.ErrnoException;
      const failed = target && packageOf(target);
      // A package with a top-level `await` also needs compiling if it is loaded by `require`, which cannot wait for it.
      // It does not if it is loaded by `import`.
      const needsCompiling =
        FOR_BUNDLERS.test(code + name) || (code === "ERR_REQUIRE_ASYNC_MODULE" && !isImport);
      if (failed && needsCompiling) unloadable.add(failed);
      throw thrown;
    }
  }

  private async import(importer: string, specifier: string): Promise<Exports> {
    const target = this.targetOf(importer, specifier);
    if (target && target in this.modules) {
      await this.load(target);
      const exports = this.loaded.get(target)?.exports as Exports;
      return this.modules[target].isAsync ? exports : namespaceOf(exports);
    }
    try {
      return namespaceOf(this.require(importer, specifier, true));
    } catch (thrown) {
      if (!target || (thrown as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ASYNC_MODULE") throw thrown;
      return import(pathToFileURL(target).href);
    }
  }

  /** Returns an exported value and the object that it is a property of. Its module must already be loaded. */
  find({ file, names }: Export): [owner: unknown, value: unknown] {
    let [owner, value]: unknown[] = [
      undefined,
      file === undefined ? globalThis : this.loaded.get(file)?.exports,
    ];
    for (const [at, name] of names.entries()) {
      // A CommonJS module is its own default export.
      if (at > 0 || name !== "default" || "default" in Object(value))
        [owner, value] = [value, Object(value)[name]];
    }
    return [owner, value];
  }
}
