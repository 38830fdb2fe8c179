import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as ts from "typescript";
import { builderFor, sampleWith, show as showValue, type Source, tagOf } from "../runtime/commands.js";
import type { Schema } from "../runtime/schema.js";
import { linksOf, type Link } from "../transformer/derive/drafts/link.js";
import { topPlace } from "../transformer/derive/drafts/place.js";
import { hintOf } from "../transformer/derive/syntax/hints.js";
import { Rewriter } from "../transformer/emit/rewriter.js";
import { normalise, readText } from "../transformer/program/files.js";
import { formatError, workspaceOf } from "../transformer/program/workspace.js";
import { collecting } from "../transformer/sites/analysis.js";

export interface SampleRequest {
  file: string;
  /** Any type that can be written at the end of the file. */
  type: string;
  count: number;
  seed?: string;
  format: "source" | "jsonl";
}

/**
 * A replacer for `JSON.stringify`. Bigints, non-finite numbers and regexes become strings, and collections and buffers
 * become arrays.
 */
function toJson(_key: string, value: unknown): unknown {
  if (
    typeof value === "bigint" ||
    (typeof value === "number" && !Number.isFinite(value)) ||
    tagOf(value) === "RegExp"
  )
    return String(value);
  const isList =
    tagOf(value) === "Map" ||
    tagOf(value) === "Set" ||
    (ArrayBuffer.isView(value) && tagOf(value) !== "DataView");
  return isList
    ? [...(value as Iterable<unknown>)]
    : tagOf(value) === "ArrayBuffer"
      ? [...new Uint8Array(value as ArrayBuffer)]
      : value;
}

/**
 * Returns the rewriter's schemas with each `Link` (a reference to a value such as a class) replaced by a function that
 * returns that value. The user's modules are imported only if the type needs a constructor, a factory or a registration
 * from them.
 */
async function bringToLife(rewriter: Rewriter, file: string): Promise<Schema[]> {
  const { schemas } = rewriter.table;
  const links = schemas.flatMap(linksOf);
  const base = pathToFileURL(file);
  const load = async (specifier: string): Promise<unknown> => {
    const url = specifier.startsWith(".") ? new URL(specifier, base).href : specifier;
    const module = (await import(url)) as { default?: { __esModule?: boolean } };
    // For an ES module that was compiled to CommonJS, `import()` puts the real exports under `default`.
    return module.default?.__esModule ? module.default : module;
  };
  const registrations = schemas.some(({ kind }) => kind === "registered")
    ? [...rewriter.linker.imports.map(({ specifier }) => specifier), `./${path.basename(file)}`]
    : [];
  if (links.length + registrations.length > 0) await import("../transformer/hosts/register.mjs");
  for (const specifier of registrations) await load(specifier);
  const values = new Map<Link, () => unknown>();
  for (const link of links) {
    const { from, names } =
      typeof link.target === "string"
        ? { from: undefined, names: link.target.split(".") }
        : rewriter.linker.access(link.target);
    const module =
      typeof link.target === "string"
        ? link.from
          ? createRequire(file)(link.from)
          : globalThis
        : await load(from?.specifier ?? `./${path.basename(file)}`);
    const reach = (steps: string[]): unknown => steps.reduce((outer, name) => Object(outer)[name], module);
    const [owner, value] = [reach(names.slice(0, -1)), reach(names)];
    if (value === undefined)
      throw new Error(`\`${names[0]}\` is needed to make this type. Export it from ${path.basename(file)}.`);
    // Bind a static factory to its class, since it may call `new this()`.
    const isStatic = typeof owner === "function" && typeof value === "function" && !value.prototype;
    values.set(link, () => (isStatic ? value.bind(owner) : value));
  }
  const swap = (part: unknown): unknown =>
    values.get(part as Link) ??
    (Array.isArray(part)
      ? part.map(swap)
      : typeof part === "object" && part
        ? Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, swap(inner)]))
        : part);
  return schemas.map(swap) as Schema[];
}

/** Generates values of a type and returns them as text. On failure it rejects with a message meant for the user. */
export async function sampleType({
  file: given,
  type,
  count,
  seed,
  format,
}: SampleRequest): Promise<string[]> {
  const file = normalise(given);
  const text = readText(file);
  if (text === undefined) throw new Error(`${given} cannot be read.`);
  const analysis = workspaceOf(file).projectOf(file).analyse(file, `${text}\ntype __Sampled = ${type};`);
  const { ts, program, checker } = analysis.compiler;
  const source = program.getSourceFile(file) as ts.SourceFile | undefined;
  const alias = source?.statements.at(-1);
  if (source === undefined) throw new Error(`${given} is not a TypeScript file.`);
  if (!alias || !ts.isTypeAliasDeclaration(alias) || alias.type.getText() !== type.trim())
    throw new Error(`\`${type}\` is not a type.`);
  const rewriter = new Rewriter(analysis, source);
  const id = collecting(rewriter.errors, alias, () =>
    rewriter.schemaFor(checker.getTypeFromTypeNode(alias.type), topPlace(type, { hint: hintOf(alias.type) })),
  );
  if (id === undefined) {
    const [error] = rewriter.errors;
    const isInAlias = error.location?.file === source && error.location.start >= text.length;
    throw new Error(isInAlias ? `${given}: ${error.message}` : formatError(error));
  }
  const strategy = builderFor({
    file: {
      path: given,
      location: file,
      schemas: await bringToLife(rewriter, file),
      literals: {},
      properties: [],
      unkept: [...rewriter.unkept],
      warnings: [...rewriter.warnings],
      edition: analysis.settingsOf(source).edition,
    },
    parameters: [id],
    leftOut: rewriter.takeLeftOut(),
  }).build(id);
  const show = (value: unknown, { tree }: Source): string =>
    format === "jsonl"
      ? (JSON.stringify(value, toJson) ?? "null")
      : showValue({ strategy, span: tree.latest() });
  return sampleWith(strategy, count, { seed }, show);
}
