/** The toolchain of a project that has no Vite: TypeScript's resolver, and its compiler with CommonJS as the output. */
import type * as ts from "typescript";
import { forEachDescendant, type TypeScript } from "../../../transformer/compiler/compiler.js";
import { type Dialect, emit } from "../../../transformer/hosts/transpile.js";
import { SOURCE } from "../../../transformer/program/files.js";
import { loadToolchain } from "../../../transformer/program/typescript.js";
import { META } from "../assignment.js";
import type { Tree } from "../tree.js";
import type { Compiled, TestSetUp, Toolchain } from "./toolchain.js";

function awaitsAtTop(ts: TypeScript, source: ts.SourceFile): boolean {
  let awaits = false;
  forEachDescendant(source, (node) => {
    const isAwaitUsing = ts.isVariableDeclarationList(node) && node.getText(source).startsWith("await");
    awaits ||=
      ts.isAwaitExpression(node) || isAwaitUsing || (ts.isForOfStatement(node) && !!node.awaitModifier);
    return !awaits && !ts.isFunctionLike(node);
  });
  return awaits;
}

/**
 * Replaces `import.meta`, and renames any `require` that the module declares, which would shadow the `require` that its
 * compiled imports call.
 */
function forCommonJs(
  ts: TypeScript,
  context: ts.TransformationContext,
  source: ts.SourceFile,
): ts.SourceFile {
  const ownsRequire = /^(?:const|let|var) require\b/m.test(source.text);
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isMetaProperty(node) && node.name.text === "meta") return context.factory.createIdentifier(META);
    if (ts.isPropertyAccessExpression(node))
      return context.factory.updatePropertyAccessExpression(
        node,
        visit(node.expression) as ts.Expression,
        node.name,
      );
    const isOwn = ownsRequire && ts.isIdentifier(node) && node.text === "require";
    return isOwn ? context.factory.createIdentifier("__ownRequire") : ts.visitEachChild(node, visit, context);
  };
  return ownsRequire || source.text.includes("import.meta")
    ? ts.visitEachChild(source, visit, context)
    : source;
}

export function isEsModule(file: string, text: string): boolean {
  return (
    SOURCE.test(file) ||
    /(?:x|\.mjs)$/.test(file) ||
    /(?:^|[;}])\s*(?:import\s*[\w{*"']|export\s*[\w{*])/m.test(text)
  );
}

export function toCommonJs(file: string, text: string, tree: Tree): Compiled {
  const { Force, Legacy } = loadToolchain().ts.ModuleDetectionKind;
  let isAsync = false;
  const dialect: Dialect = {
    name: "compare",
    module: "CommonJS",
    // Force only TypeScript files to be modules. A JavaScript file with no import or export may be a plain script.
    options: {
      sourceMap: false,
      removeComments: true,
      alwaysStrict: false,
      moduleDetection: SOURCE.test(file) ? Force : Legacy,
    },
    transformer: (ts) => (context) => (source) => {
      isAsync = /\bawait\b/.test(text) && awaitsAtTop(ts, source);
      return forCommonJs(ts, context, source);
    },
  };
  // The file is compiled under a `.js` name, since TypeScript would emit an `.mjs` file as an ES module.
  const output =
    isEsModule(file, text) || /\bimport\b/.test(text)
      ? emit(file.replace(/\.[cm]js$/, ".js"), text, tree.configOf(file).options, dialect).outputText
      : text;
  const code = output.replace(/^#!.*/, "");
  return { code, isAsync, specifiers: Object.keys(tree.importsOf(file, code)) };
}

export class TypeScriptToolchain implements Toolchain {
  readonly hasPlugins = false;

  constructor(
    readonly setUp: TestSetUp = { files: [], env: {} },
    /** Jest's `moduleNameMapper`. */
    private readonly mappings: readonly [pattern: string, target: string | string[]][] = [],
  ) {}

  async resolve(specifier: string, importer: string, tree: Tree): Promise<string | undefined> {
    const mapped = this.mappings.flatMap(([pattern, targets]) => {
      const groups = new RegExp(pattern).exec(specifier);
      return groups
        ? [targets].flat().map((one) => one.replace(/\$(\d+)/g, (_, at) => groups[at] ?? ""))
        : [];
    });
    const file = [...mapped, specifier].map((one) => tree.resolve(one, importer, "code")).find(Boolean);
    return file && file + (/\?.*/.exec(specifier)?.[0] ?? "");
  }

  async compile(file: string, text: string | undefined, tree: Tree): Promise<Compiled> {
    return toCommonJs(file, text ?? "", tree);
  }
}
