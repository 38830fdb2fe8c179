import path from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** The layers, from the top. A folder imports only from the rows below its own, types included. */
const LAYERS = {
  runtime: [
    ["compare"],
    ["fuzz"],
    ["run"],
    ["report", "regressions"],
    ["search"],
    ["shrink"],
    ["strategies"],
    ["choices"],
    ["propose"],
    ["values"],
    ["types"],
  ],
  "runtime/search": [["mutators"], ["feedback"]],
  "runtime/strategies": [
    ["builtins"],
    ["async", "callables", "schemas", "narrowing", "uniform"],
    ["collections"],
    ["text", "numbers"],
    ["regex", "basic"],
  ],
  transformer: [
    ["cli"],
    ["hosts"],
    ["program"],
    ["instrument"],
    ["emit"],
    ["sites"],
    ["derive"],
    ["compiler"],
  ],
  "transformer/derive": [["families"], ["drafts"], ["syntax"]],
};
/** The files beside those folders are above them all, apart from these, which are below. */
const GROUND = [
  "runtime/schema",
  "runtime/platform",
  "runtime/editions",
  "runtime/search/fields",
  "runtime/strategies/table",
];

/** The row of `file` among the layers of `root`, with its folder. */
function layerOf(file, root) {
  const [folder, ...rest] = path.posix.relative(root, file).split("/");
  const rows = LAYERS[root];
  if (rest.length > 0) return { folder, row: rows.findIndex((row) => row.includes(folder)) };
  return { folder: ".", row: GROUND.includes(file.replace(/\.\w+$/, "")) ? rows.length : -1 };
}

const layers = {
  create(context) {
    const from = path.relative(import.meta.dirname, context.filename).replaceAll(path.sep, "/");
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const to = path.posix.join(path.posix.dirname(from), source.value);
      const goesUp = (root) => {
        if (![from, to].every((file) => file.startsWith(`${root}/`))) return false;
        const [own, other] = [layerOf(from, root), layerOf(to, root)];
        return own.row !== other.row ? other.row < own.row : own.folder !== other.folder;
      };
      if (Object.keys(LAYERS).some(goesUp) || (from.startsWith("runtime/") && !to.startsWith("runtime/")))
        context.report({ node: source, message: `${to} is not in a layer below this file's.` });
    };
    return {
      "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType":
        check,
    };
  },
};

export default defineConfig(
  { ignores: ["dist", "build", "coverage", "test/promises/releases"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["runtime/**", "transformer/**"],
    plugins: { local: { rules: { layers } } },
    rules: {
      "local/layers": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector: "CallExpression[callee.property.name='chance'] Literal[raw=/^0?\\./]",
          message: "Give the odds a name in a table, or use `coin()`.",
        },
      ],
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
);
