import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** The layers, from the top. A folder imports only from the rows below its own, types included. */
const LAYERS = {
  ".": [["cli"], ["transformer"], ["runtime"]],
  runtime: [
    ["extensions"],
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
  "runtime/extensions": [
    ["alarms", "schemas", "lists", "fields", "calls", "platform", "thin"],
    ["races", "refs", "regex", "runners", "uniform"],
  ],
  "runtime/search": [["mutators"], ["feedback"]],
  "runtime/strategies": [["builtins"], ["collections"], ["text", "numbers"], ["basic"]],
  transformer: [["hosts"], ["program"], ["emit"], ["sites"], ["derive"], ["compiler"]],
  "transformer/derive": [["families"], ["drafts"], ["syntax"]],
};
/** The files beside those folders are above them all, apart from these, which are below. */
const GROUND = [
  "runtime/schema",
  "runtime/platform",
  "runtime/editions",
  "runtime/extensions/extension",
  "runtime/search/fields",
  "runtime/strategies/schema-table",
];

const TABLE = "runtime/extensions";
/** The files of the core that may ask the table for an extension. */
const TABLE_USERS =
  /^runtime\/(?:properties|strategies\/build|shrink\/passes|run\/(?:case|property|generation|investigation\/investigation))\./;
/** The files of the core that may name an extension: the table, and the entries that export a part of one. */
const EXTENSION_USERS = /^runtime\/(?:extensions[./]|index\.|vitest\.)/;
/** What a command may import of the runtime. */
const FOR_COMMANDS = /^runtime\/(?:extensions\/|(?:commands|schema|index)\.)/;

const MOST_FILES = 18;
const MOST_CORE_LINES = 14_500;

/** The row of `file` among the layers of `root`, with its folder. */
function layerOf(file, root) {
  const [folder, ...rest] = path.posix.relative(root, file).split("/");
  const rows = LAYERS[root];
  if (rest.length > 0) return { folder, row: rows.findIndex((row) => row.includes(folder)) };
  return { folder: ".", row: GROUND.includes(file.replace(/\.\w+$/, "")) ? rows.length : -1 };
}

function goesUp(from, to, root) {
  if (root !== "." && ![from, to].every((file) => file.startsWith(`${root}/`))) return false;
  const [own, other] = [layerOf(from, root), layerOf(to, root)];
  return own.row !== other.row ? other.row < own.row : own.folder !== other.folder;
}

/** Why `from` may not import `to`, if it may not. */
function objectionTo(from, to) {
  if (to === `${TABLE}.js`)
    return TABLE_USERS.test(from) ? undefined : "This file may not use the table of extensions.";
  if (to.startsWith(`${TABLE}/`) && from.startsWith("runtime/") && !EXTENSION_USERS.test(from))
    return `The core knows the extensions only through ${TABLE}.ts.`;
  if (from.startsWith("cli/") && to.startsWith("runtime/") && !FOR_COMMANDS.test(to))
    return "A command uses the core through runtime/commands.ts.";
  return Object.keys(LAYERS).some((root) => goesUp(from, to, root))
    ? `${to} is not in a layer below this file's.`
    : undefined;
}

const nameOf = ({ filename }) => path.relative(import.meta.dirname, filename).replaceAll(path.sep, "/");

const layers = {
  create(context) {
    const from = nameOf(context);
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const message = objectionTo(from, path.posix.join(path.posix.dirname(from), source.value));
      if (message) context.report({ node: source, message });
    };
    return {
      "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType":
        check,
    };
  },
};

function coreLines() {
  const root = path.join(import.meta.dirname, "runtime");
  return readdirSync(root, { recursive: true })
    .filter((file) => /\.[cm]?ts$/.test(file) && !file.startsWith(`extensions${path.sep}`))
    .reduce((lines, file) => lines + readFileSync(path.join(root, file), "utf8").split("\n").length - 1, 0);
}

const sizes = {
  create: (context) => ({
    Program(node) {
      const files = readdirSync(path.dirname(context.filename), { withFileTypes: true }).filter((one) =>
        one.isFile(),
      );
      if (files.length > MOST_FILES)
        context.report({
          node,
          message: `This folder has ${files.length} files. Split it, so that none has over ${MOST_FILES}.`,
        });
      if (nameOf(context) === `${TABLE}.ts` && coreLines() > MOST_CORE_LINES)
        context.report({
          node,
          message: `The core has ${coreLines()} lines, over ${MOST_CORE_LINES}. Make a part of it an extension.`,
        });
    },
  }),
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
    files: ["runtime/**", "transformer/**", "cli/**", "test/**", "bench/**"],
    plugins: { local: { rules: { layers, sizes } } },
    rules: { "local/sizes": "error" },
  },
  {
    files: ["runtime/**", "transformer/**", "cli/**"],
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
