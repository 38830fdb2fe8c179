import type { Pattern, StringSchema } from "../../schema.js";
import type { CharParams, CharRange } from "../../types/params.js";
import type { SizeBounds } from "../../types/strategy.js";
import { narrowSize, refuse } from "../../values/arguments.js";
import { tagOf } from "../../values/made.js";
import { Sizes } from "../basic/sizes.js";
import { Alphabet, EVERYTHING, LINES, SCALARS, TEXT, type CodeRange } from "../regex/alphabet.js";
import { formatNamed } from "./formats.js";
import { Patterned, type TextRules } from "./patterned.js";
import type { TextLeaf } from "./text-leaf.js";
import { Characters, Text } from "./text.js";

/** A regex given as text is read with the `u` flag where it can be, so that `\p{...}` works. */
export function toPattern(pattern: string | RegExp, partial?: boolean): Pattern {
  if (tagOf(pattern) === "RegExp")
    return { source: (pattern as RegExp).source, flags: (pattern as RegExp).flags };
  if (typeof pattern !== "string") refuse("A `pattern`", "a regex or its source", pattern);
  try {
    return { source: new RegExp(pattern, "u").source, flags: "u", partial };
  } catch (thrown) {
    // Without the flag, `\p{L}` would silently stand for the text "p{L}".
    if (/\\[pPu]\{/.test(pattern.replaceAll("\\\\", ""))) throw thrown;
    return { source: new RegExp(pattern).source, partial };
  }
}

export function codeOf(character: unknown): number {
  if (typeof character === "string" && [...character].length === 1) return character.codePointAt(0) as number;
  return refuse("A character", "one code point", character);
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

function alphabetOf(ranges: readonly CharRange[]): Alphabet {
  if (!Array.isArray(ranges)) refuse("Ranges of characters", 'a list, such as `[["a", "z"], "_"]`', ranges);
  const codes = ranges.map((range): CodeRange => {
    const [from, to] = Array.isArray(range)
      ? [codeOf(range[0]), codeOf(range[1])]
      : [codeOf(range), codeOf(range)];
    return from <= to ? [from, to] : refuse("A range of characters", "in ascending order", range, RangeError);
  });
  return new Alphabet(codes).intersect(SCALARS);
}

export function characters({ ranges, preferred, special = [] }: CharParams): Characters {
  const alphabet = ranges ? alphabetOf(ranges) : SCALARS;
  const allowed = [...special].filter((character) => alphabet.has(String.fromCodePoint(codeOf(character))));
  return new Characters(alphabet, preferred && alphabetOf(preferred).intersect(alphabet), allowed);
}

/** Throws `RangeError` if no string fits, and `SyntaxError` for a bad pattern. */
export function strings(
  schema: Omit<StringSchema, "kind">,
  { pattern, size }: { pattern?: string | RegExp; size?: SizeBounds } = {},
  isKey = false,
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
  if (patterns.length === 0)
    return new Text(alphabet === "any" ? EVERYTHING : alphabet === "lines" ? LINES : TEXT, sizes, isKey);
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
