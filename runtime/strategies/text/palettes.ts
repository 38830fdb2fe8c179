/** Groups of characters. A string usually draws from a single group, so that similar characters occur together. */

const LOWER = "abcdefghijklmnopqrstuvwxyz";
const ALPHANUMERIC = `${LOWER}${LOWER.toUpperCase()}0123456789`;
const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, at) => 32 + at));
const BLANK = " \u00a0\u2003\u2028\u3000\ufeff\t\n\r";
const CASED = "ßİıſŉǰǅΣςΐﬁẞ\u212a\u{10400}";
const COMBINING = "éÅñ\u0301\u0308\u212b\u200b\u200d\u202e\u00ad½Ａ²";
const FOREIGN = "ªÀµ中文한אعЖ٣€\ufffd\uffff\u{10000}😀👍🏽𝒳\u{10ffff}";
/** Characters of two code units. Adjacent ones, such as the two apples, share their high surrogate. */
const ASTRAL = "😀😁😂🍎🍏𝒳𝒴";
const CONTROLS = "\0\x01\x07\b\t\n\v\f\r\x1b\x7f\x85";
const SURROGATES = ["\ud800", "\udbff", "\udc00", "\udfff"];

/** The printable ASCII characters, simplest first. All other characters rank after these, by code point. */
export const SIMPLE_CHARACTERS: readonly string[] = [...new Set(ALPHANUMERIC + PRINTABLE)];

/** Examples of each kind of troublesome character. The shrinker tries them when it simplifies a character. */
export const ODD_CHARACTERS: readonly string[] = [
  ...new Set(BLANK + CASED + COMBINING + FOREIGN + CONTROLS),
  ...SURROGATES,
];

/** Maps each syntax to the characters that interact in it, with the most significant characters first. */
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
