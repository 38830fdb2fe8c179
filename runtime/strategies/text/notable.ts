/** Text that programs get wrong. */
import type { Source } from "../../choices/source.js";
import { weighted } from "../../propose/weights.js";
import { writeText, type Alphabet } from "./alphabet.js";
import { SYNTAXES } from "./palettes.js";
import { surround } from "./edits.js";

const words = (text: string): string[] => text.split(" ");

export const INHERITED_NAMES = words(
  "__proto__ constructor __proto__ toString valueOf hasOwnProperty prototype length then toJSON",
);

/** Keys that programs get wrong: inherited names, positions, and what holds the separator or the escape of a path. */
export const NOTABLE_KEYS = [...INHERITED_NAMES, ...words("0 1 a.b . a/b ~1 \\ [0]")];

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
  words("ß e\u0301 İ ı ŉ ﬁ ǅ Σ ΑΣ ſ \u212a é \u212b Ａ ½ 한 \u1112\u1161\u11ab"),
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

const SYNTAX_CHARACTERS = Object.values(SYNTAXES);
/** The most characters of special text. A long one holds every pair of its characters, and crosses a column. */
const SPECIAL_LENGTHS = weighted({ few: [3, 5], some: [3, 20], many: [2, 160] });
/** What a program must not cut in two, or treats as one. The first is the only character of two code units. */
const RUN_UNITS = ["😀", "a", "\\", "word ", "é", " ", "0", '"', "\r\n", "%", "中"];
/** A run goes just past a power of two up to this one, and so crosses every buffer's size below that. */
const LONGEST_RUN = 4096;
const LETTERS = "abcde";

const ODDS = {
  /** The chance that special text has a letter among its characters. */
  letter: 0.3,
  /** The chance that lines end as they do on Windows. */
  carriageReturn: 0.2,
  /** The chance that a line is empty. */
  emptyLine: 0.2,
  /** The chance that a line is more than a letter. */
  longerLine: 0.2,
};

/** Text over a few characters of one syntax, where an escape meets a quote or itself. */
export function specialText(source: Source, alphabet: Alphabet): string {
  const { swarm } = source.profile;
  // A swarm keeps to one syntax, so that its texts have characters in common.
  const syntax =
    swarm === 0 ? source.inTurn(SYNTAX_CHARACTERS) : SYNTAX_CHARACTERS[swarm % SYNTAX_CHARACTERS.length];
  const codes = alphabet.codesIn(syntax).slice();
  const length = 2 + source.below(source.pick(SPECIAL_LENGTHS));
  const chosen = source.chance(ODDS.letter) ? [0x61] : [];
  // A longer text has room for more characters to meet.
  const most = Math.max(2, Math.ceil(1.5 * Math.sqrt(length)));
  for (let left = 2 + source.below(most); left > 0 && codes.length > 0; left--) {
    // The lesser of two draws favours the start of the group.
    const at = Math.min(source.below(codes.length), source.below(codes.length));
    chosen.push(codes.splice(at, 1)[0]);
  }
  return writeText(source, chosen, length);
}

/** Several lines, some of them equal, with or without a last line break. Without line breaks they are words. */
export function lines(source: Source, alphabet: Alphabet): string {
  const lineBreak = !alphabet.has("\n") ? " " : source.chance(ODDS.carriageReturn) ? "\r\n" : "\n";
  const line = (): string => {
    if (source.chance(ODDS.emptyLine)) return "";
    if (!source.chance(ODDS.longerLine)) return source.pick(LETTERS);
    return source.coin()
      ? alphabet.text(source, 1 + source.below(8))
      : surround(source, source.pick(LETTERS), () => " ");
  };
  const all = Array.from({ length: 2 + source.below(source.coin() ? 12 : 24) }, line);
  return all.join(lineBreak) + (source.coin() ? lineBreak : "");
}

/**
 * One unit, repeated past a power of two. After one letter, a unit of two code units straddles every even boundary.
 * Each doubling of the length halves its chance, but a run of a property starts with the longest.
 */
export function longRun(source: Source): string {
  const turn = source.turns?.next(RUN_UNITS) ?? source.below(4 * RUN_UNITS.length);
  const unit = RUN_UNITS[turn % RUN_UNITS.length];
  let length = turn === 0 ? LONGEST_RUN : 128;
  while (length < LONGEST_RUN && source.coin()) length *= 2;
  const start = turn < RUN_UNITS.length ? 1 : source.below(4);
  return "a".repeat(start) + unit.repeat((length + 8) / unit.length);
}
