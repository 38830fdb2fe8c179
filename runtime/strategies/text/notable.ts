/** Text that programs get wrong. */
import type { Source } from "../../choices/source.js";
import type { Alphabet } from "../regex/alphabet.js";

const words = (text: string): string[] => text.split(" ");

export const INHERITED_NAMES = words(
  "__proto__ constructor __proto__ toString valueOf hasOwnProperty prototype length then toJSON",
);

/** Each has another case and another normal form, for a later string to take. */
export const SPELLINGS = words("é É café Ñu e\u0301 Å a\u030a");

/** Text that JavaScript programs get wrong, by kind. */
const KINDS: readonly (readonly string[])[] = [
  INHERITED_NAMES,
  words("0 1 -1 -0 00 007 1.0 1.50 .5 5. +1 1,000 1_000 4294967295 9007199254740993 12px ١٢"),
  words("1e3 1E2 1e21 1e-7 2e+5 0x10 0xff 0b1 0o7 1n NaN Infinity -Infinity"),
  [
    " ",
    " ",
    "  ",
    "\u00a0",
    "\u2003",
    "\u3000",
    "\ufeff",
    "\t",
    "\n",
    "\r\n",
    " a",
    "a ",
    "a b",
    "a  b",
    "\u2028",
  ],
  words("ß İ ı ŉ ﬁ ǅ Σ ΑΣ ſ \u212a é e\u0301 \u212b Ａ ½ 한 \u1112\u1161\u11ab"),
  words(". * + ? ( ) [ ] { \\ ^ $ | .* a+ (a [a-z] \\d a.b a|b"),
  words("$& $& $$ $1 $` $' $<a> %s %d ${a} {{a}} {0}"),
  words("../ / .. ../../a // . ../a ./ /.. a/ a/b a/../b \\ ..\\ C:\\ .a a. a.b.c"),
  words("% %2 %20 %2F %2520 %252F %zz ? # & = + a=b&c a?b#c http://a.b/ //a @ : a:b"),
  words('null undefined true false [] {} "" no ~ - -- " \' ` , ; < > &amp; <a> a,b a"b \\n \\"'),
  words("😀 𝒳 👨‍👩‍👧 🇺🇳 👍🏽 \u200b \u202e \ufffd \0 \ud800 \udc00 2024-02-29 1970-01-01T00:00:00Z"),
];

/** One of each kind, then the next of each, and so on, since a run takes them in turn. */
export const NOTABLE_WORDS: readonly string[] = Array.from({ length: 25 }, (_, at) =>
  KINDS.flatMap((kind) => kind[at] ?? []),
).flat();

/** Characters that act on each other in some syntax. */
const FAMILIES: readonly (readonly string[])[] = [
  "\\\\\"' $`",
  "\\\\\0\0\n\t\x1b017ux",
  "%%+&=?#/ 20",
  ',,""\n\r ;',
  "<>&;\"'/#!-",
  "*_-#: \n[]`",
  "///...\\",
  "0019-+.ex_",
  "😀😁🍎𝒳\u200d\u0301\ud83d",
  "{{}}$%\\",
  "\\\\\"'\n\r\t ",
  "[]().*+?|^$\\",
].map((family) => [...family]);

/** Columns at which text is wrapped, and sizes at which it is cut into chunks. */
const BOUNDARIES = [64, 72, 76, 80, 100, 120, 128, 256, 512, 1000, 1024];
/** A run crosses every boundary below its length. The longest take long to test, so they are rare. */
const RUN_LENGTHS = [140, 300, 1100, 1100, 1100, 1100, 1100, 4200];
const RUN_UNITS = ["a😀", "a", "word ", "😀", "aé", "\\", " ", "a中", "0", '"', "a\n", "%"];
const LINES = ["", "", "a", "a", "b", "c", "d", "e", " a", "  b", "a b", "a ", "# a", "- b"];

function joined(count: number, part: () => string, separator = ""): string {
  let text = part();
  while (--count > 0) text += separator + part();
  return text;
}

/** Short text over two to four special characters, where an escape meets a quote or itself. */
export function specialText(source: Source, alphabet: Alphabet): string {
  const family = source.inTurn(FAMILIES);
  const chosen: string[] = [];
  for (const count = 2 + source.below(3); chosen.length < count;) {
    const character = source.pick(family);
    if (alphabet.has(character) && (!chosen.includes(character) || source.chance(0.1)))
      chosen.push(character);
  }
  if (source.chance(0.3)) chosen.push(source.chance(0.5) ? "a" : alphabet.random(source));
  return joined(2 + source.below(source.chance(0.5) ? 5 : 20), () => source.pick(chosen));
}

/** Several lines, some of them equal, with or without a last line break. Without line breaks they are words. */
export function lines(source: Source, alphabet: Alphabet): string {
  const lineBreak = !alphabet.has("\n") ? " " : source.chance(0.8) ? "\n" : "\r\n";
  const line = (): string =>
    source.chance(0.9) ? source.pick(LINES) : alphabet.text(source, 1 + source.below(8));
  return (
    joined(2 + source.below(source.chance(0.7) ? 8 : 24), line, lineBreak) +
    (source.chance(0.5) ? lineBreak : "")
  );
}

/** A run that crosses a column or a buffer's size. Either it is all one unit, or an odd one lies at the boundary. */
export function longRun(source: Source): string {
  const unit = source.inTurn(RUN_UNITS);
  if (source.chance(0.25))
    return "a".repeat(source.pick(BOUNDARIES) - source.below(4)) + unit + "a".repeat(source.below(3));
  return "a".repeat(source.below(3)) + unit.repeat(source.pick(RUN_LENGTHS) / unit.length);
}
