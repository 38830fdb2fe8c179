import type { StringSchema } from "../../schema.js";
import type { CharParams, CharRange } from "../../types/params.js";
import type { SizeBounds } from "../../types/strategy.js";
import { refuse } from "../../values/arguments.js";
import { Sizes } from "../basic/sizes.js";
import { Alphabet, EVERYTHING, LINES, SCALARS, TEXT, type CodeRange } from "./alphabet.js";
import { Characters, Text } from "./text.js";
import { narrowSize } from "../../values/constraints.js";

export function codeOf(character: unknown): number {
  if (typeof character === "string" && [...character].length === 1) return character.codePointAt(0) as number;
  return refuse("A character", "one code point", character);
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

/** Strings with no pattern. Throws `RangeError` if no size fits. */
export function plainText(schema: Omit<StringSchema, "kind">, size?: SizeBounds): Text {
  const { min, max } = narrowSize(schema, size);
  const alphabet = schema.alphabet === "any" ? EVERYTHING : schema.alphabet === "lines" ? LINES : TEXT;
  return new Text(alphabet, new Sizes(min, max, schema.counts));
}
