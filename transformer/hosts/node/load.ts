import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { decodeText } from "../../../runtime/regressions/format.js";
import { memo } from "../../compiler/compiler.js";
import { packageAround } from "../../compiler/package-root.js";
import { readText } from "../../program/files.js";
import { transpile, type Dialect } from "../transpile.js";

export interface Loaded {
  format: "module" | "commonjs";
  source: string;
}

const DIALECTS: Record<Loaded["format"], Dialect> = {
  module: { name: "node module", module: "ESNext" },
  // Unlike plain CommonJS output, this leaves `import()` as it is.
  commonjs: { name: "node commonjs", module: "NodeNext" },
};

const packageTypes = new Map<string, string | undefined>();

export function formatOf(file: string, text = readText(file) ?? ""): Loaded["format"] {
  if (/\.[cm]ts$/.test(file)) return file.endsWith(".mts") ? "module" : "commonjs";
  const root = packageAround(path.dirname(file))?.root;
  const type =
    root &&
    memo(
      packageTypes,
      root,
      () => (JSON.parse(readText(`${root}/package.json`) ?? "{}") as { type?: string }).type,
    );
  if (type === "module" || type === "commonjs") return type;
  // With no `type`, only what CommonJS cannot express makes an ES module.
  return /^[^/*\n]*\bimport\.meta\b|^(?:\w.*= )?await /m.test(text) ? "module" : "commonjs";
}

/** The JavaScript for a TypeScript file, with its source map inline. */
export function loadSource(
  file: string,
  watch: (dependencies: string[]) => void,
  choose = (natural: Loaded["format"]): Loaded["format"] => natural,
): Loaded {
  const text = decodeText(readFileSync(file));
  const format = choose(formatOf(file, text));
  const { code, map } = transpile(file, text, DIALECTS[format], { watch });
  const data = Buffer.from(JSON.stringify({ ...map, sources: [pathToFileURL(file).href] })).toString(
    "base64",
  );
  return { format, source: `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n` };
}
