import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { stampOf } from "./files.js";
import { DiskCache } from "./cache.js";
import type { TypeScript } from "../compiler/compiler.js";

/** Where the `lib.*.d.ts` files seem to be. ts-morph keeps them in a module. */
export const LIB_FOLDER = "/node_modules/typescript/lib";

let toolchain: { ts: TypeScript } | undefined;
let libs: Map<string, string> | undefined;
let saveCode: (() => void) | undefined;

function commonFile(name: string): string {
  const fromMorph = createRequire(createRequire(__filename).resolve("ts-morph"));
  return path.join(path.dirname(fromMorph.resolve("@ts-morph/common")), name);
}

/** `require`, with the engine's own code for the file from an earlier run. Compiling it takes longer than most analyses. */
function requireWithCodeCache(file: string): unknown {
  const load = createRequire(file);
  if (process.versions.bun || process.versions.deno || load.cache[file]) return load(file);
  const cache = new DiskCache(process.cwd());
  const key = `code ${process.version} ${process.arch} ${file} ${stampOf(file)}`;
  const cachedData = cache.readBytes(key);
  const bytes = readFileSync(file);
  const script = new Script(Module.wrap(bytes.toString(isAscii(bytes) ? "latin1" : "utf8")), {
    filename: file,
    cachedData,
  });
  if (cachedData === undefined || script.cachedDataRejected)
    saveCode = () => cache.writeBytes(key, script.createCachedData());
  const module = Object.assign(new Module(file), { filename: file, loaded: true });
  script.runInThisContext()(module.exports, load, module, file, path.dirname(file));
  return (load.cache[file] = module).exports;
}

/**
 * ts-morph's own compiler, which works beside whichever TypeScript the project has. It is loaded when first needed,
 * since a warm cache needs none, and without ts-morph's wrappers, which take as long again to load.
 */
export function loadToolchain(): { ts: TypeScript } {
  return (toolchain ??= { ts: requireWithCodeCache(commonFile("typescript.js")) as TypeScript });
}

/** To be called after an analysis, so that the functions which that needs are compiled too. */
export function keepCompiledCode(): void {
  saveCode?.();
  saveCode = undefined;
}

export function libText(file: string): string | undefined {
  if (!file.startsWith(`${LIB_FOLDER}/`)) return undefined;
  if (libs === undefined) {
    // It loads the compiler too, and has to find the one that is loaded here.
    loadToolchain();
    const common = createRequire(__filename)(commonFile("ts-morph-common.js")) as {
      getLibFiles(): { fileName: string; text: string }[];
    };
    libs = new Map(common.getLibFiles().map(({ fileName, text }) => [`${LIB_FOLDER}/${fileName}`, text]));
  }
  return libs.get(file);
}
