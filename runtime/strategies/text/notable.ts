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

/** Keys that programs get wrong: inherited names, array indexes, and keys with a path's separator or escape. */
export const NOTABLE_KEYS = [...INHERITED_NAMES, ...words("0 1 a.b . a/b ~1 \\ [0]")];

/** Strings that a later string can vary in both letter case and Unicode form, as "é" becomes "É" or "e\u0301". */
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

/** The words of `KINDS`, interleaved so that a run, which takes them in order, reaches every kind early. */
export const NOTABLE_WORDS: readonly string[] = Array.from({ length: 25 }, (_, at) =>
  KINDS.flatMap((kind) => kind[at] ?? []),
).flat();

const SYNTAX_CHARACTERS = Object.values(SYNTAXES);
/** Length limits for `specialText`. A long text can hold every pair of its characters, and overflow a line. */
const SPECIAL_LENGTHS = weighted({ few: [3, 5], some: [3, 20], many: [2, 160] });
/** The strings that `longRun` repeats, which programs may wrongly split or collapse. Only the first is astral. */
const RUN_UNITS = ["😀", "a", "\\", "word ", "é", " ", "0", '"', "\r\n", "%", "中"];
/** The greatest power of two that `longRun` goes just past. Such a text crosses every buffer size up to this one. */
const LONGEST_RUN = 4096;
const LETTERS = "abcde";

const ODDS = {
  /** The chance that special text has a letter among its characters. */
  letter: 0.3,
  /** The chance that lines end as they do on Windows. */
  carriageReturn: 0.2,
  emptyLine: 0.2,
  /** The chance that a non-empty line is random text or a letter with spaces, rather than a bare letter. */
  longerLine: 0.2,
};

/** Returns text from a few characters of one of `SYNTAXES`, so that, say, a backslash lands beside a quote. */
export function specialText(source: Source, alphabet: Alphabet): string {
  const { swarm } = source.profile;
  // A nonzero `swarm` fixes the syntax for the whole case, so that its texts have characters in common.
  const syntax =
    swarm === 0 ? source.inTurn(SYNTAX_CHARACTERS) : SYNTAX_CHARACTERS[swarm % SYNTAX_CHARACTERS.length];
  const codes = alphabet.codesIn(syntax).slice();
  const length = 2 + source.below(source.pick(SPECIAL_LENGTHS));
  const chosen = source.chance(ODDS.letter) ? [0x61] : [];
  // A longer text has room for more combinations, so it may use more distinct characters.
  const most = Math.max(2, Math.ceil(1.5 * Math.sqrt(length)));
  for (let left = 2 + source.below(most); left > 0 && codes.length > 0; left--) {
    // The lesser of two draws favours the start of the group.
    const at = Math.min(source.below(codes.length), source.below(codes.length));
    chosen.push(codes.splice(at, 1)[0]);
  }
  return writeText(source, chosen, length);
}

/** Returns several lines, some equal, maybe with a final line break. An alphabet with no line break uses spaces. */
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
 * Repeats one of `RUN_UNITS` to a length just past a power of two. In "a😀😀😀", a cut at any even offset splits an
 * emoji. Each doubling of the length is half as likely, but the first such text for a property is the longest.
 */
export function longRun(source: Source): string {
  const turn = source.turns?.next(RUN_UNITS) ?? source.below(4 * RUN_UNITS.length);
  const unit = RUN_UNITS[turn % RUN_UNITS.length];
  let length = turn === 0 ? LONGEST_RUN : 128;
  while (length < LONGEST_RUN && source.coin()) length *= 2;
  const start = turn < RUN_UNITS.length ? 1 : source.below(4);
  return "a".repeat(start) + unit.repeat((length + 8) / unit.length);
}
