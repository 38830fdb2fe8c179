import { createRequire } from "node:module";
import type { TypeScript } from "../compiler/compiler.js";

export interface Toolchain {
  ts: TypeScript;
  /** The text of each `lib.*.d.ts`, by its path below `libFolder`. */
  libs: Map<string, string>;
  libFolder: string;
}

interface Common {
  ts: TypeScript;
  libFolderInMemoryPath: string;
  getLibFiles(): { fileName: string; text: string }[];
}

let toolchain: Toolchain | undefined;

/**
 * ts-morph's own compiler, which works beside whichever TypeScript the project has. It is loaded when first needed,
 * since a warm cache needs none, and without ts-morph's wrappers, which take as long again to load.
 */
export function loadToolchain(): Toolchain {
  if (toolchain === undefined) {
    const common = createRequire(createRequire(__filename).resolve("ts-morph"))("@ts-morph/common") as Common;
    toolchain = {
      ts: common.ts,
      libs: new Map(
        common
          .getLibFiles()
          .map(({ fileName, text }) => [`${common.libFolderInMemoryPath}/${fileName}`, text]),
      ),
      libFolder: common.libFolderInMemoryPath,
    };
  }
  return toolchain;
}
