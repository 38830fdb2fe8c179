import { Distribution } from "../../choices/mixtures.js";
import type { Source } from "../../choices/source.js";

const words = (text: string): string[] => text.split(" ");

export const INHERITED_NAMES = words(
  "__proto__ __proto__ __proto__ constructor constructor toString valueOf hasOwnProperty prototype length then toJSON",
);

/** Text that JavaScript programs get wrong, by kind. Kinds come up equally often, whatever their length. */
const NOTABLE: readonly (readonly string[])[] = [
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
  words("/ // . .. .. ../ ../a ../../a ./ /.. a/ a/b a/../b \\ ..\\ C:\\ .a a. a.b.c"),
  words("% %2 %20 %2F %2520 %252F %zz ? # & = + a=b&c a?b#c http://a.b/ //a @ : a:b"),
  words('null undefined true false [] {} "" no ~ - -- " \' ` , ; < > &amp; <a> a,b a"b \\n \\"'),
  words("😀 𝒳 👨‍👩‍👧 🇺🇳 👍🏽 \u200b \u202e \ufffd \0 \ud800 \udc00 2024-02-29 1970-01-01T00:00:00Z"),
];

/** Something that makes strings, as a regex literal in the code under test does. */
export interface Writer {
  random(source: Source): string;
}

/** `core` alone, or as a prefix, suffix or infix. */
function surround(source: Source, core: string, filler: () => string, bare: number): string {
  if (source.chance(bare)) return core;
  const roll = source.below(6);
  return roll < 2 ? core + filler() : roll < 4 ? filler() + core : filler() + core + filler();
}

const COMPOSABLE = /[\u00c0-\u036f]/;

const ACCENTED = words("é É café Ñu e\u0301 Å a\u030a");

function flipCase(text: string): string {
  const upper = text.toUpperCase();
  return upper === text ? text.toLowerCase() : upper;
}

function renormalise(text: string): string {
  const decomposed = text.normalize("NFD");
  return decomposed === text ? text.normalize("NFKC") : decomposed;
}

/** A near miss of `text`. */
function vary(source: Source, text: string): string {
  switch (source.below(10)) {
    case 0:
    case 1:
      return flipCase(text);
    case 2:
      return text.charAt(0).toUpperCase() + text.slice(1);
    case 3:
      return text.slice(0, source.chance(0.5) ? -1 : source.below(text.length));
    case 4:
      return source.chance(0.5) ? `${text} ` : ` ${text}`;
    case 5:
      return text + text;
    case 7:
    case 8:
      return text.slice(1 + source.below(text.length / 2), source.chance(0.5) ? undefined : -1);
    case 6:
      return [...text].reverse().join("");
    default:
      return renormalise(text);
  }
}

function notable(source: Source, filler: () => string): string {
  // In turn, so that a run misses no kind by chance. What surrounds a piece is often of its own kind.
  const kind = NOTABLE[(source.turn + source.stringCount) % NOTABLE.length];
  source.turn += source.below(2);
  return surround(source, source.pick(kind), () => (source.chance(0.4) ? source.pick(kind) : filler()), 0.7);
}

/** A string that may lie outside the domain. `literal` gives the next one from the code under test. */
export function proposeText(
  source: Source,
  way: Distribution,
  filler: () => string,
  literal: () => string | undefined,
): string | undefined {
  if (way === Distribution.Notable) return notable(source, filler);
  if (way === Distribution.Literal) {
    const text = literal();
    if (text === undefined) return notable(source, filler);
    if (source.mood.quotes && source.chance(0.85)) return text;
    if (source.chance(0.12)) return vary(source, text);
    return surround(source, text, () => (source.chance(0.1) ? (literal() as string) : filler()), 0.5);
  }
  if (source.stringCount === 0 && way === Distribution.Related && source.chance(0.2))
    return source.pick(ACCENTED);
  if (source.stringCount === 0)
    return way === Distribution.Related && source.chance(0.8) ? notable(source, filler) : undefined;
  const earlier = source.recall(source.strings, source.stringCount, source.random.next() >>> 24);
  if (way === Distribution.Repeat) return earlier;
  // Text that has another normal form is rare, so it is put to that use.
  if (COMPOSABLE.test(earlier) && source.chance(0.6)) return renormalise(earlier);
  if (source.chance(0.25)) return flipCase(earlier);
  return source.chance(0.35) ? vary(source, earlier) : surround(source, earlier, filler, 0.6);
}
