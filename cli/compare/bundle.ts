/** Compiles one side's modules ahead of time, since the guarded process may not register a loader. */
import MagicString from "magic-string";
import type * as ts from "typescript";
import type { Module, SideName } from "./assignment.js";
import { memo } from "../../transformer/compiler/compiler.js";
import { Rewriter } from "../../transformer/emit/rewriter.js";
import { applyToText } from "../../transformer/emit/text.js";
import { type Dialect, emit } from "../../transformer/hosts/transpile.js";
import { instrument } from "../probes/instrumenter.js";
import { SOURCE } from "../../transformer/program/files.js";
import { loadToolchain } from "../../transformer/program/typescript.js";
import { formatError } from "../../transformer/program/workspace.js";
import type { Version } from "./version.js";

/** Stands for a file's name among the probes, so that a text which both sides have is compiled once. */
const NAME = "__arbitypeProbedFile__";

const outputs = new Map<string, string>();

const GUARDED: Dialect = {
  name: "compare",
  module: "CommonJS",
  options: { sourceMap: false, removeComments: true, alwaysStrict: false },
  transformer: (ts) => (context) => (source) => {
    const visit = (node: ts.Node): ts.Node =>
      ts.isMetaProperty(node) && node.name.text === "meta"
        ? context.factory.createIdentifier("__importMeta")
        : ts.visitEachChild(node, visit, context);
    return source.text.includes("import.meta") ? ts.visitEachChild(source, visit, context) : source;
  },
};

function toCommonJs(file: string, text: string, project: ts.CompilerOptions): string {
  if (file.endsWith(".json")) return `module.exports = JSON.parse(${JSON.stringify(text)});`;
  if (!SOURCE.test(file) && !/x$/.test(file) && !/\b(?:import|export)\b/.test(text))
    return text.replace(/^#!.*/, "");
  // JavaScript with no import or export may be a script, and `.mjs` would stay an ES module.
  const { Force, Legacy } = loadToolchain().ts.ModuleDetectionKind;
  const dialect = {
    ...GUARDED,
    options: { ...GUARDED.options, moduleDetection: SOURCE.test(file) ? Force : Legacy },
  };
  return memo(outputs, `${file}\0${text}`, () =>
    emit(file.replace(/\.[cm]js$/, ".js"), text, project, dialect).outputText.replace(/^#!.*/, ""),
  );
}

/** A file's text with the schemas of its calls to arbitype, and with probes if they are wanted. */
function edited({ analysis, tree }: Version, file: string, probes?: { countsLines: boolean }): string {
  const text = new MagicString(tree.read(file) ?? "");
  if (probes) instrument(loadToolchain().ts, NAME, text, { ...probes, countsSteps: true }, file);
  const source = /["']arbitype["']/.test(text.original)
    ? analysis.compiler.program.getSourceFile(file)
    : undefined;
  const rewriter = source && new Rewriter(analysis, source);
  const rewrite = rewriter?.rewrite();
  if (rewriter?.errors.length) throw new Error(formatError(rewriter.errors[0]));
  if (rewrite) applyToText(text, rewrite, file, "import");
  return text.toString();
}

const plainModules = new WeakMap<Version, Map<string, Module>>();

function moduleOf(version: Version, file: string): Module {
  const { tree } = version;
  return memo(
    memo(plainModules, version, () => new Map<string, Module>()),
    file,
    () => {
      const code = toCommonJs(file, edited(version, file), tree.configOf(file).options);
      return { code, imports: tree.importsOf(file, code) };
    },
  );
}

/** The modules that `roots` load. `probed` has those that get probes, and says for each whether its lines are counted. */
export function bundle(
  version: Version,
  side: SideName,
  roots: readonly string[],
  probed: ReadonlyMap<string, boolean>,
): Record<string, Module> {
  const { tree } = version;
  const isOwn = (file: string | undefined): file is string =>
    file !== undefined &&
    (tree.isOwn(file) || version.strategies.includes(file)) &&
    tree.read(file) !== undefined;
  const modules: Record<string, Module> = {};
  const files = new Set(roots.filter(isOwn));
  for (const file of files) {
    const countsLines = file.endsWith(".json") ? undefined : probed.get(file);
    const withProbes =
      countsLines === undefined
        ? undefined
        : toCommonJs(file, edited(version, file, { countsLines }), tree.configOf(file).options);
    modules[file] = {
      ...moduleOf(version, file),
      probed: withProbes?.replace(`"${NAME}"`, () => JSON.stringify(`${side} ${file}`)),
    };
    for (const target of Object.values(modules[file].imports)) if (isOwn(target)) files.add(target);
  }
  return modules;
}
