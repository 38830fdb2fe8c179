/** Makes the loader that compiles a file see our edited text instead of the text on disk. */
import fs from "node:fs";
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { Loading } from "../../emit/text.js";
import { readText } from "../../program/files.js";
import { commonJsLoader, type Loadable } from "./internals.js";

export interface Substitute {
  applies(file: string): boolean;
  /** Returns the edited text, or `undefined` to leave the text unchanged. */
  edit(file: string, text: string, via: Loading): string | undefined;
}

const withoutMark = (text: string): string => text.replace(/^\ufeff/, "");

/**
 * Makes `module._compile` receive `edited` whenever it is called with `original`. Most loaders replace `_compile` with
 * their own function, before or after this runs, so the swap applies to each replacement too.
 */
function swapWhenCompiled(module: Loadable, original: string, edited: string): void {
  let compile = module._compile;
  Object.defineProperty(module, "_compile", {
    configurable: true,
    get(): Loadable["_compile"] {
      const inner = compile;
      return (code, ...rest) => inner.call(module, withoutMark(code) === original ? edited : code, ...rest);
    },
    set: (wrapper: Loadable["_compile"]) => void (compile = wrapper),
  });
}

/**
 * Runs `load` with `fs.readFileSync` patched to return `edited` for the first read of `file`. This is for tsx, which
 * reads the file itself.
 */
function swapWhenRead(file: string, edited: string, load: () => void): void {
  const { readFileSync } = fs;
  const restore = (): unknown => fs.readFileSync === swapping && Object.assign(fs, { readFileSync });
  const swapping = ((...args: Parameters<typeof readFileSync>) => {
    if (args[0] !== file) return readFileSync(...args);
    restore();
    return args[1] ? edited : Buffer.from(edited);
  }) as typeof readFileSync;
  fs.readFileSync = swapping;
  try {
    load();
  } finally {
    restore();
  }
}

export function substituteInRequire({ applies, edit }: Substitute): void {
  const { prototype } = commonJsLoader();
  const { load } = prototype;
  prototype.load = function (this: Loadable, file) {
    const original = applies(file) ? readText(file) : undefined;
    const edited = original && edit(file, original, "require");
    if (!edited) return load.call(this, file);
    swapWhenCompiled(this, original, edited);
    swapWhenRead(file, edited, () => load.call(this, file));
  };
}

/**
 * Returns a load hook that applies `edit`. Register it before the loader that compiles, so that the loader receives the
 * edited text.
 */
export function substituteInImport({ applies, edit }: Substitute): LoadHook {
  return (url, context, next) => {
    const file = url.startsWith("file:") ? fileURLToPath(url) : undefined;
    const result = next(url, context);
    if (file === undefined || !applies(file)) return result;
    const swap = (loaded: Awaited<typeof result>): typeof loaded => {
      const { source, format } = loaded;
      const text =
        source &&
        withoutMark(typeof source === "string" ? source : Buffer.from(source as ArrayBuffer).toString());
      // Skips text that differs from the file on disk: it is already compiled, or the `require` hook has edited it.
      if (!text || text !== readText(file)) return loaded;
      return {
        ...loaded,
        source: edit(file, text, format?.startsWith("commonjs") ? "require" : "import") ?? source,
      };
    };
    return result instanceof Promise ? result.then(swap) : swap(result);
  };
}
