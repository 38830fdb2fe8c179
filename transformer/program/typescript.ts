import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import type { TypeScript } from "../compiler/compiler.js";
import { DiskCache } from "./cache.js";
import { stampOf } from "./files.js";

/** The virtual folder of the `lib.*.d.ts` files. They are not on disk, since ts-morph embeds them in a module. */
export const LIB_FOLDER = "/node_modules/typescript/lib";

let toolchain: { ts: TypeScript } | undefined;
let libs: Map<string, string> | undefined;
let saveCode: (() => void) | undefined;

function commonFile(name: string): string {
  const fromMorph = createRequire(createRequire(__filename).resolve("ts-morph"));
  return path.join(path.dirname(fromMorph.resolve("@ts-morph/common")), name);
}

/** False on Bun and Deno, which load the compiler with plain `require`, so that its `Map` cannot be replaced. */
export const canRecordLookups = !process.versions.bun && !process.versions.deno;

let lookedUp: Set<string> | undefined;

/** Replaces `Map` inside our own copy of the compiler, to record the keys that it looks up. No other code sees it. */
class CompilerMap<K, V> extends Map<K, V> {
  override get(key: K): V | undefined {
    if (lookedUp !== undefined && typeof key === "string" && key.length < 100) lookedUp.add(key);
    return super.get(key);
  }
}

/** Runs `action`, and adds each name that the compiler looks up to `names`. Pass `undefined` to pause recording. */
export function recordingLookups<T>(names: Set<string> | undefined, action: () => T): T {
  const outer = lookedUp;
  lookedUp = names;
  try {
    return action();
  } finally {
    lookedUp = outer;
  }
}

/**
 * Runs a CommonJS file without using Node's module cache. Each entry of `names` shadows the global or module variable
 * of that name, such as `Map` or `require`.
 */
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

/**
 * Loads the compiler with the V8 code cache that an earlier process saved. Without that cache, V8 takes longer to
 * compile the compiler's own code than most analyses take.
 */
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
 * Returns ts-morph's copy of the compiler, which is independent of the project's TypeScript version. It is loaded
 * lazily, since a warm cache does not need it. ts-morph's wrappers are skipped, since they would double the load time.
 */
export function loadToolchain(): { ts: TypeScript } {
  return (toolchain ??= { ts: loadCompiler(commonFile("typescript.js")) });
}

/** Saves V8's code cache for the compiler. Call it after an analysis, so that it includes the functions that ran. */
export function keepCompiledCode(): void {
  saveCode?.();
  saveCode = undefined;
}

export function libText(file: string): string | undefined {
  if (!file.startsWith(`${LIB_FOLDER}/`)) return undefined;
  if (libs === undefined) {
    const file = commonFile("ts-morph-common.js");
    const load = createRequire(file);
    // Gives ts-morph our loaded compiler, since it would otherwise load a second copy.
    const require = (name: string): unknown => (name === "./typescript" ? loadToolchain().ts : load(name));
    const common = (canRecordLookups ? runApart(file, { require })[0] : load(file)) as {
      getLibFiles(): { fileName: string; text: string }[];
    };
    libs = new Map(common.getLibFiles().map(({ fileName, text }) => [`${LIB_FOLDER}/${fileName}`, text]));
  }
  return libs.get(file);
}
