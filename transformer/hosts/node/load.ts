import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { decodeText } from "../../../runtime/regressions/format.js";
import { forEachDescendant, memo } from "../../compiler/compiler.js";
import { packageAround } from "../../compiler/package-root.js";
import { hash, normalise, readText } from "../../program/files.js";
import { loadToolchain } from "../../program/typescript.js";
import { workspaceOf } from "../../program/workspace.js";
import { transpile, type Dialect } from "../transpile.js";

export interface Loaded {
  format: "module" | "commonjs";
  source: string;
}

const DIALECTS: Record<Loaded["format"], Dialect> = {
  module: { name: "node module", module: "ESNext" },
  // Uses `NodeNext` because it leaves `import()` unchanged, where `CommonJS` would turn it into `require`.
  commonjs: { name: "node commonjs", module: "NodeNext" },
};

const packageTypes = new Map<string, string | undefined>();

/** Whether the file has what CommonJS cannot express: `import.meta`, or an `await` outside any function. */
function needsModule(file: string, text: string): boolean {
  if (!/\bimport\s*\.\s*meta\b|\bawait\b/.test(text)) return false;
  const { cache } = workspaceOf(normalise(file));
  const known = cache.read<[string, boolean]>(`format ${file}`);
  if (known?.[0] === hash(text)) return known[1];
  const { ts } = loadToolchain();
  let needs = false;
  forEachDescendant(
    ts.createSourceFile(file, `${text}\nexport {};`, ts.ScriptTarget.Latest, true),
    (node) => {
      const waits =
        ts.isAwaitExpression(node) ||
        (ts.isForOfStatement(node) && node.awaitModifier !== undefined) ||
        (ts.isVariableDeclarationList(node) &&
          (node.flags & ts.NodeFlags.AwaitUsing) === ts.NodeFlags.AwaitUsing);
      needs ||= waits
        ? !ts.findAncestor(node, ts.isFunctionLike)
        : ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
    },
  );
  cache.write(`format ${file}`, [hash(text), needs]);
  return needs;
}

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
  return needsModule(file, text) ? "module" : "commonjs";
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
