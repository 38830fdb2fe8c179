import type { Pattern, StringSchema } from "../../schema.js";
import { Sizes } from "../../strategies/basic/sizes.js";
import { plainText } from "../../strategies/text/strings.js";
import type { TextLeaf } from "../../strategies/text/text-leaf.js";
import type { SizeBounds, Strategy } from "../../types/strategy.js";
import { checkKeys, nonEmpty, refuse } from "../../values/arguments.js";
import { narrowSize } from "../../values/constraints.js";
import { tagOf } from "../../values/made.js";
import { formatNamed } from "./formats.js";
import { Patterned, type TextRules } from "./patterned.js";

/** Converts a `RegExp` or a string to a `Pattern`. A string gets the `u` flag if valid with it, so `\p{...}` works. */
function toPattern(pattern: string | RegExp, partial?: boolean): Pattern {
  if (tagOf(pattern) === "RegExp")
    return { source: (pattern as RegExp).source, flags: (pattern as RegExp).flags };
  if (typeof pattern !== "string") refuse("A `pattern`", "a regex or its source", pattern);
  try {
    return { source: new RegExp(pattern, "u").source, flags: "u", partial };
  } catch (thrown) {
    // Rethrows if the pattern needs the `u` flag: without it, `\p{L}` would silently match the text "p{L}".
    if (/\\[pPu]\{/.test(pattern.replaceAll("\\\\", ""))) throw thrown;
    return { source: new RegExp(pattern).source, partial };
  }
}

function withFormats(pattern: Pattern): Pattern {
  return {
    ...pattern,
    source: pattern.source.replace(
      /(?<!\\)\\F\{([\w-]+)\}/g,
      (_, name: string) => `(?:${formatNamed(name).source})`,
    ),
  };
}

/** Throws `RangeError` if no string fits, and `SyntaxError` for a bad pattern. */
export function strings(
  schema: Omit<StringSchema, "kind">,
  { pattern, size }: { pattern?: string | RegExp; size?: SizeBounds } = {},
): TextLeaf {
  const { min, max } = narrowSize(schema, size);
  const sizes = new Sizes(min, max, schema.counts);
  const formats = [...(schema.formats ?? []).map(formatNamed), ...(schema.ownFormats ?? [])];
  const patterns: TextRules["patterns"][number][] = [
    ...(pattern === undefined ? [] : [toPattern(pattern)]),
    ...formats.map(({ source, isOpen }) => ({ source, isOpen })),
    ...(schema.patterns ?? []).map((own) =>
      own.flags === undefined ? toPattern(own.source, own.partial) : withFormats(own),
    ),
  ];
  const { alphabet } = schema;
  if (alphabet === "char") patterns.push({ source: "\\P{Cs}", flags: "u" });
  if (patterns.length === 0) return plainText(schema, size);
  const checks = formats.flatMap(({ check }) => check ?? []);
  const wild = alphabet === "any" || alphabet === "char";
  return new Patterned({
    patterns,
    sizes,
    checks,
    typical: formats[0]?.typical,
    complete: formats[0]?.complete,
    wild,
  });
}

/** Strings that `pattern` matches from first character to last. Shrinks toward the shortest. */
export function matching(pattern: string | RegExp, params: { size?: SizeBounds } = {}): Strategy<string> {
  checkKeys(params, ["size"], "parameter of `matching`");
  if (pattern === undefined) refuse("A `pattern`", "a regex or its source", pattern);
  return nonEmpty("matching", () => strings({}, { pattern, size: params.size }));
}
