/** Groups of characters. A string draws all its characters from one group, so that those of a kind meet. */

const LOWER = "abcdefghijklmnopqrstuvwxyz";
const ALPHANUMERIC = `${LOWER}${LOWER.toUpperCase()}0123456789`;
const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, at) => 32 + at));
const BLANK = " \u00a0\u2003\u2028\u3000\ufeff\t\n\r";
const CASED = "ßİıſŉǰǅΣςΐﬁẞ\u212a\u{10400}";
const COMBINING = "éÅñ\u0301\u0308\u212b\u200b\u200d\u202e\u00ad½Ａ²";
const FOREIGN = "ªÀµ中文한אعЖ٣€\ufffd\uffff\u{10000}😀👍🏽𝒳\u{10ffff}";
/** Characters of two code units. Neighbours share the first. */
const ASTRAL = "😀😁😂🍎🍏𝒳𝒴";
const CONTROLS = "\0\x01\x07\b\t\n\v\f\r\x1b\x7f\x85";
const SURROGATES = ["\ud800", "\udbff", "\udc00", "\udfff"];

/** Simplest first. Every other character follows these, by code point. */
export const SIMPLE_CHARACTERS: readonly string[] = [...new Set(ALPHANUMERIC + PRINTABLE)];

/** One character of each troublesome kind, which are the landmarks when a character is lowered. */
export const ODD_CHARACTERS: readonly string[] = [
  ...new Set(BLANK + CASED + COMBINING + FOREIGN + CONTROLS),
  ...SURROGATES,
];

/** Characters that act on each other in some syntax. Each group starts with those that have the most effect there. */
export const SYNTAXES: Readonly<Record<string, string>> = {
  quoting: "\\\"' `$",
  lines: "\n \r\t\\\"'",
  escapes: "\0\\\n\b\x1b\x7f01789ux",
  data: ':,"[]{} -#',
  marks: "\u0301 e\u200d\ufe0f",
  surrogates: `${ASTRAL}\ud83d`,
  urls: "%+&=?#/ 20",
  tables: ',"\n\r ;\t',
  paths: "/.\\~:",
  numbers: "0-.19e+x_",
  tags: "<>&;\"'/#!-",
  markdown: "*_-#: \n[]`",
  templates: "{}$%\\",
  regexes: "\\[]().*+?|^$",
};

export const PALETTES: readonly (readonly string[])[] = [
  ...[LOWER, "ab", ALPHANUMERIC, PRINTABLE, PRINTABLE, "0123456789000.-+e"].map((text) => [...text]),
  ...[BLANK, CASED, COMBINING, FOREIGN, ASTRAL].map((text) => [...`${text}ae `]),
  ...["quoting", "escapes", "data", "marks", "urls", "regexes"].map((name) => [...`${SYNTAXES[name]}ab`]),
  [...ODD_CHARACTERS, ...PRINTABLE],
  [...CONTROLS, ...SURROGATES, ...LOWER],
];
