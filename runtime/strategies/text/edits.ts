/** Small random edits to strings. */
import type { Rng } from "../../propose/random.js";
import { editSequence } from "../../propose/sequences.js";
import { weighted } from "../../propose/weights.js";
import { MAX_CODE_POINT } from "./alphabet.js";

const ODDS = {
  /** The chance that a short text with accents is changed to another Unicode normal form. High, since such text is rare. */
  renormalised: 0.7,
  /** The chance that a text with a surrogate pair has one character moved to the next or previous code point. */
  halfPair: 0.4,
  /** The chance that a text of several lines is edited by line, and not by character. */
  byLine: 0.7,
  /** The chance that an inserted character or line is copied from the text itself. */
  own: 0.4,
  /** The chance that one edit is followed by another. */
  again: 0.3,
};

/** Adds filler before `core`, after it, or on both sides. */
export function surround(rng: Rng, core: string, filler: () => string): string {
  const side = rng.below(3);
  return (side === 0 ? "" : filler()) + core + (side === 1 ? "" : filler());
}

export function flipCase(text: string): string {
  const upper = text.toUpperCase();
  return upper === text ? text.toLowerCase() : upper;
}

function renormalise(text: string): string {
  const decomposed = text.normalize("NFD");
  return decomposed === text ? text.normalize("NFKC") : decomposed;
}

/** Returns an edited copy of `text`. `filler` returns a few new characters. */
type Edit = (text: string, rng: Rng, filler: () => string) => string;

/** Moves one character to the next or previous code point. An astral character usually keeps its high surrogate. */
const adjacent: Edit = (text, rng) => {
  const characters = [...(text || "a")];
  // Picks two positions and keeps the higher character, to favour non-ASCII.
  const [first, second] = [rng.below(characters.length), rng.below(characters.length)];
  const at = characters[first] > characters[second] ? first : second;
  const code = Math.abs((characters[at].codePointAt(0) as number) + rng.sign());
  return characters.with(at, String.fromCodePoint(Math.min(MAX_CODE_POINT, code))).join("");
};

const editParts: Edit = (text, rng, filler) => {
  const isByLine = text.includes("\n") && rng.chance(ODDS.byLine);
  let parts = isByLine ? text.split("\n") : [...text];
  const fresh = (): string =>
    parts.length > 0 && rng.chance(ODDS.own)
      ? rng.pick(parts)
      : isByLine
        ? filler()
        : ([...filler()][0] ?? "");
  do parts = editSequence(parts, rng, fresh);
  while (rng.chance(ODDS.again));
  return parts.join(isByLine ? "\n" : "");
};

const EDITS = weighted<Edit>({
  parts: [16, editParts],
  adjacent: [3, adjacent],
  flipCase: [6, flipCase],
  renormalise: [1, renormalise],
  capitalise: [1, (text) => text.charAt(0).toUpperCase() + text.slice(1)],
  prefix: [1, (text, rng) => text.slice(0, rng.coin() ? -1 : rng.below(text.length))],
  suffix: [1, (text, rng) => text.slice(1 + rng.below(text.length / 2), rng.coin() ? undefined : -1)],
  pad: [1, (text, rng) => (rng.coin() ? `${text} ` : ` ${text}`)],
  double: [1, (text) => text + text.slice(0, 100)],
});

/** Returns `text` with a small random edit. */
export const nearText: Edit = (text, rng, filler) => {
  if (/[\u00c0-\u036f]/.test(text) && text.length <= 8 && rng.chance(ODDS.renormalised))
    return renormalise(text);
  const isAstral = /[\ud800-\udbff]/.test(text);
  return (isAstral && rng.chance(ODDS.halfPair) ? adjacent : rng.pick(EDITS))(text, rng, filler);
};
