import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import type { TypeScript } from "../compiler/compiler.js";
import { DiskCache } from "./cache.js";
import { stampOf } from "./files.js";

/** Where the `lib.*.d.ts` files seem to be. ts-morph keeps them in a module. */
export const LIB_FOLDER = "/node_modules/typescript/lib";

let toolchain: { ts: TypeScript } | undefined;
let libs: Map<string, string> | undefined;
let saveCode: (() => void) | undefined;

function commonFile(name: string): string {
  const fromMorph = createRequire(createRequire(__filename).resolve("ts-morph"));
  return path.join(path.dirname(fromMorph.resolve("@ts-morph/common")), name);
}

/** Bun and Deno load the compiler in their own way. */
export const canRecordLookups = !process.versions.bun && !process.versions.deno;

let lookedUp: Set<string> | undefined;

/** What our own copy of the compiler knows as `Map`. No other code sees it. */
class CompilerMap<K, V> extends Map<K, V> {
  override get(key: K): V | undefined {
    if (lookedUp !== undefined && typeof key === "string" && key.length < 100) lookedUp.add(key);
    return super.get(key);
  }
}

/** Each name that the compiler looks up during `action` goes into `names`. */
export function recordingLookups<T>(names: Set<string> | undefined, action: () => T): T {
  const outer = lookedUp;
  lookedUp = names;
  try {
    return action();
  } finally {
    lookedUp = outer;
  }
}

/** Runs a CommonJS file apart from Node's cache, with `names` in place of the globals or the module's variables of those names. */
function runApart(
  file: string,
  names: Record<string, unknown>,
  cachedData?: Buffer,
): [exports: unknown, Script] {
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: createRequire(file),
    __filename: file,
    __dirname: path.dirname(file),
    ...names,
  };
  const bytes = readFileSync(file);
  const text = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const script = new Script(`(function (${Object.keys(scope).join()}) {${text}\n})`, {
    filename: file,
    cachedData,
  });
  script.runInThisContext()(...Object.values(scope));
  return [module.exports, script];
}

/** It uses the engine's own code for the file from an earlier run, since compiling it takes longer than most analyses. */
function loadCompiler(file: string): TypeScript {
  if (!canRecordLookups) return createRequire(file)(file) as TypeScript;
  const cache = new DiskCache(process.cwd());
  const key = `compiler ${process.version} ${process.arch} ${file} ${stampOf(file)}`;
  const cachedData = cache.readBytes(key);
  const [compiler, script] = runApart(file, { Map: CompilerMap }, cachedData);
  if (cachedData === undefined || script.cachedDataRejected)
    saveCode = () => cache.writeBytes(key, script.createCachedData());
  return compiler as TypeScript;
}

/**
 * ts-morph's own compiler, which works beside whichever TypeScript the project has. It is loaded when first needed,
 * since a warm cache needs none, and without ts-morph's wrappers, which take as long again to load.
 */
export function loadToolchain(): { ts: TypeScript } {
  return (toolchain ??= { ts: loadCompiler(commonFile("typescript.js")) });
}

/** To be called after an analysis, so that the functions which that needs are compiled too. */
export function keepCompiledCode(): void {
  saveCode?.();
  saveCode = undefined;
}

export function libText(file: string): string | undefined {
  if (!file.startsWith(`${LIB_FOLDER}/`)) return undefined;
  if (libs === undefined) {
    const file = commonFile("ts-morph-common.js");
    const load = createRequire(file);
    // It would otherwise load a second copy of the compiler.
    const require = (name: string): unknown => (name === "./typescript" ? loadToolchain().ts : load(name));
    const common = (canRecordLookups ? runApart(file, { require })[0] : load(file)) as {
      getLibFiles(): { fileName: string; text: string }[];
    };
    libs = new Map(common.getLibFiles().map(({ fileName, text }) => [`${LIB_FOLDER}/${fileName}`, text]));
  }
  return libs.get(file);
}
