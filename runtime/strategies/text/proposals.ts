/** Strings that come from other strings. */
import type { Source } from "../../choices/source.js";
import { MAX_CODE_POINT } from "../regex/alphabet.js";

/** `core` alone with a chance of `bare`, or else as a prefix, suffix or infix. */
export function surround(source: Source, core: string, filler: () => string, bare: number): string {
  if (source.chance(bare)) return core;
  const side = source.below(3);
  return (side === 0 ? "" : filler()) + core + (side === 1 ? "" : filler());
}

function flipCase(text: string): string {
  const upper = text.toUpperCase();
  return upper === text ? text.toLowerCase() : upper;
}

function renormalise(text: string): string {
  const decomposed = text.normalize("NFD");
  return decomposed === text ? text.normalize("NFKC") : decomposed;
}

/** The next or the previous code point, which for an astral one keeps the first half of its pair. */
function adjacent(character: string, source: Source): string {
  return String.fromCodePoint(
    Math.min(MAX_CODE_POINT, Math.abs((character.codePointAt(0) ?? 0x61) + source.sign())),
  );
}

/** Adds, drops, changes or repeats one character, or one line if there are several. */
function editPart(text: string, source: Source, filler: () => string): string {
  const byLine = text.includes("\n") && source.chance(0.7);
  const parts = byLine ? text.split("\n") : [...text];
  const at = source.below(parts.length);
  const added =
    source.chance(0.4) && parts.length > 0
      ? source.pick(parts)
      : byLine
        ? filler()
        : ([...filler()][0] ?? "");
  const kind = source.below(5);
  if (kind < 2) parts.splice(source.below(parts.length + 1), 0, added);
  else if (kind < 3) parts.splice(at, 1);
  else parts[at] = byLine || kind < 4 ? added : adjacent(parts[at] ?? "", source);
  return parts.join(byLine ? "\n" : "");
}

const WHOLE_EDITS: readonly ((text: string, source: Source) => string)[] = [
  renormalise,
  (text) => text.charAt(0).toUpperCase() + text.slice(1),
  (text, source) => text.slice(0, source.chance(0.5) ? -1 : source.below(text.length)),
  (text, source) => text.slice(1 + source.below(text.length / 2), source.chance(0.5) ? undefined : -1),
  (text, source) => (source.chance(0.5) ? `${text} ` : ` ${text}`),
  (text) => text + text,
  (text) => [...text].reverse().join(""),
];

/** A near miss of `text`. `filler` gives a few new characters. */
export function nearText(text: string, source: Source, filler: () => string): string {
  // Text that has another normal form is rare, so it is put to that use.
  if (/[\u00c0-\u036f]/.test(text) && source.chance(0.7)) return renormalise(text);
  if (source.chance(0.2)) return flipCase(text);
  if (source.chance(0.25)) return source.pick(WHOLE_EDITS)(text, source);
  let edited = editPart(text, source, filler);
  while (source.chance(0.3)) edited = editPart(edited, source, filler);
  return edited;
}
