import type { AST } from "@eslint-community/regexpp";
import {
  Alphabet,
  CODE_UNITS,
  MAX_CODE_POINT,
  SCALARS,
  TEXT,
  type CodeRange,
} from "../../strategies/text/alphabet.js";

/** A node of a parsed regex, used to generate text. `min` and `max` bound the length of that text. */
export type Piece = { min: number; max: number } &
  /**
   * In a set, `members` is every character that matches. Text is generated from three subsets, each within the last.
   * `alphabet` omits surrogates, and `tame` also omits control characters, but only in a wide class such as `.`.
   * `narrow` also omits astral characters.
   */
  (
    | { kind: "set"; members: Alphabet; alphabet: Alphabet; tame: Alphabet; narrow: Alphabet }
    | { kind: "anchor"; end: boolean }
    | { kind: "sequence" | "choice"; pieces: Piece[] }
    | { kind: "repeat"; piece: Piece; least: number; most: number; captures: object[] }
    | { kind: "capture"; piece: Piece; group: object }
    | { kind: "reference"; groups: object[] }
    | { kind: "lookaround"; piece: Piece; isBehind: boolean; negate: boolean }
    /** `\b`, `\B`, and `^` or `$` under the `m` flag. `before` or `after` is `undefined` at an end of the text. */
    | { kind: "boundary"; liesBetween(before?: string, after?: string): boolean }
  );

const NOTHING: Piece = { kind: "sequence", pieces: [], min: 0, max: 0 };
const IMPOSSIBLE: Piece = { kind: "choice", pieces: [], min: Infinity, max: 0 };

const MAX_EMPTY_ROUNDS = 64;

const haystacks = new Map<number, string>();
const alphabets = new Map<string, Alphabet>();

function haystack([from, to]: CodeRange): string {
  if (!haystacks.has(from * 2 ** 21 + to)) {
    let text = "";
    for (let start = from; start <= to; start += 4096) {
      text += String.fromCodePoint(
        ...Array.from({ length: Math.min(4096, to - start + 1) }, (_, at) => start + at),
      );
    }
    haystacks.set(from * 2 ** 21 + to, text);
  }
  return haystacks.get(from * 2 ** 21 + to) as string;
}

/** Asks `RegExp` itself which characters `atom` matches, so that `\p{L}`, the `i` flag and `[a--b]` are all exact. */
function alphabetOf(atom: string, flags: string): Alphabet {
  const key = `${flags.replace("m", "")}/${atom}`;
  let alphabet = alphabets.get(key);
  if (alphabet) return alphabet;
  const unicode = /[uv]/.test(flags);
  // An atom can only match non-ASCII characters if it names some or is negated, so other atoms scan ASCII alone.
  const ascii = !(unicode && flags.includes("i")) && !/[^ -~]|\\[^dw\W]|\[\^|^\.$/.test(atom);
  const areas: CodeRange[] = ascii
    ? [[0, 0x7f]]
    : [
        [0, 0xdbff],
        [0xdc00, 0xffff],
      ];
  if (unicode && !ascii) areas.push([0x10000, MAX_CODE_POINT]);
  const single = flags.includes("v") && atom !== "." ? `[[${atom}]&&\\p{Any}]` : atom;
  const runs = new RegExp(`(?:${single}){1,4096}`, `${flags}g`);
  const ranges = areas.flatMap((area) => {
    const width = area[0] > 0xffff ? 2 : 1;
    return Array.from(haystack(area).matchAll(runs), (run): CodeRange => [
      area[0] + run.index / width,
      area[0] + (run.index + run[0].length) / width - 1,
    ]);
  });
  alphabets.set(key, (alphabet = new Alphabet(ranges)));
  return alphabet;
}

function orElse(alphabet: Alphabet, fallback: Alphabet): Alphabet {
  return alphabet.size > 0 ? alphabet : fallback;
}

/** Returns a piece for one character of `members`. `wild` lets a wide class such as `.` generate control characters. */
export function setOf(members: Alphabet, wild = false): Piece {
  if (members.size === 0) return IMPOSSIBLE;
  const alphabet = members.size > 2048 ? orElse(members.intersect(SCALARS), members) : members;
  const tame = !wild && alphabet.size > 2048 ? orElse(alphabet.intersect(TEXT), alphabet) : alphabet;
  return {
    kind: "set",
    members,
    alphabet,
    tame,
    narrow: orElse(tame.intersect(CODE_UNITS), tame),
    min: 1,
    max: 1,
  };
}

export function sequenceOf(pieces: Piece[]): Piece {
  if (pieces.length === 1) return pieces[0];
  const sum = (end: "min" | "max"): number => pieces.reduce((total, piece) => total + piece[end], 0);
  return { kind: "sequence", pieces, min: sum("min"), max: sum("max") };
}

function choiceOf(options: Piece[]): Piece {
  const pieces = options.filter((piece) => piece.min < Infinity);
  if (pieces.length === 1) return pieces[0];
  const min = Math.min(...pieces.map((piece) => piece.min));
  return { kind: "choice", pieces, min, max: Math.max(0, ...pieces.map((piece) => piece.max)) };
}

export function repeatOf(piece: Piece, least: number, most: number, captures: object[] = []): Piece {
  if (piece.min === Infinity) return least === 0 ? NOTHING : IMPOSSIBLE;
  return {
    kind: "repeat",
    piece,
    // Caps the least count if the piece can be empty, since empty repetitions need not be written.
    least: piece.min === 0 ? Math.min(least, MAX_EMPTY_ROUNDS) : least,
    most,
    captures,
    min: least * piece.min,
    max: most && piece.max && most * piece.max,
  };
}

function boundaryOf(node: AST.BoundaryAssertion, flags: string): Piece {
  const word = alphabetOf("\\w", flags);
  const isWord = (character?: string): boolean => character !== undefined && word.has(character);
  const liesBetween = (before?: string, after?: string): boolean =>
    node.kind === "word"
      ? (isWord(before) === isWord(after)) === node.negate
      : /[\n\r\u2028\u2029]/.test((node.kind === "start" ? before : after) ?? "\n");
  return { kind: "boundary", liesBetween, min: 0, max: 0 };
}

export interface ParsedRegex {
  piece: Piece;
  /** True if every string written from `piece` is sure to match, so it needs no test. */
  exact: boolean;
  anchored: { start: boolean; end: boolean };
}

/** The strings of a `\q{...}` anywhere in a class. */
function stringsOf(node: AST.Node): AST.StringAlternative[] {
  if (node.type === "ClassStringDisjunction") return node.alternatives;
  if (node.type === "ExpressionCharacterClass") return stringsOf(node.expression.left);
  return node.type === "CharacterClass" ? node.elements.flatMap(stringsOf) : [];
}

export function parseRegex(source: string, regexFlags: string, wild: boolean): ParsedRegex {
  const options = { unicode: regexFlags.includes("u"), unicodeSets: regexFlags.includes("v") };
  // Loaded here, since most test files have no regex and it would be a quarter of their import time.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { RegExpParser } = require("@eslint-community/regexpp") as typeof import("@eslint-community/regexpp");
  const pattern = new RegExpParser().parsePattern(source, 0, source.length, options);
  const groups: AST.CapturingGroup[] = [];
  const captured = new Map<object, Piece>();
  // Text generated for a regex with the `v` flag is always tested against the regex, since engines differ. Node 20 even
  // ignores the `^` in `(?:-[^a]){2}`.
  let exact = !options.unicodeSets;
  const charactersOf = (members: Alphabet): Piece => {
    // Text from a class with lone surrogates has to be tested, since two of them can join into one character.
    exact &&= members.size > 2048 || members.intersect(SCALARS).size === members.size;
    return setOf(members, wild);
  };

  const alternatives = (node: { alternatives: AST.Alternative[] }, flags: string): Piece =>
    choiceOf(
      node.alternatives.map(({ elements }) => sequenceOf(elements.map((element) => convert(element, flags)))),
    );

  function convert(node: AST.Element, flags: string): Piece {
    switch (node.type) {
      case "Character": {
        const escaped = /[uv]/.test(flags)
          ? `\\u{${node.value.toString(16)}}`
          : `\\u${node.value.toString(16).padStart(4, "0")}`;
        const plain = /^[a-z]$/i.test(node.raw) ? node.raw : escaped;
        const hasCase = flags.includes("i") && /[\p{Cased}\p{CWCM}]/u.test(String.fromCodePoint(node.value));
        return charactersOf(hasCase ? alphabetOf(plain, flags) : new Alphabet([[node.value, node.value]]));
      }
      case "Quantifier": {
        const before = groups.length;
        const piece = convert(node.element, flags);
        return repeatOf(piece, node.min, node.max, groups.slice(before));
      }
      case "Group": {
        const { add, remove } = node.modifiers ?? {};
        return alternatives(
          node,
          [...new Set(flags + (add?.raw ?? ""))].filter((flag) => !remove?.raw.includes(flag)).join(""),
        );
      }
      case "CapturingGroup": {
        groups.push(node);
        const piece = alternatives(node, flags);
        captured.set(node, piece);
        return { kind: "capture", piece, group: node, min: piece.min, max: piece.max };
      }
      case "Backreference": {
        exact = false;
        const targets = [node.resolved].flat();
        const max = Math.max(...targets.map((group) => captured.get(group)?.max ?? 0));
        return { kind: "reference", groups: targets, min: 0, max };
      }
      case "Assertion": {
        const siblings =
          node.parent.type === "Alternative" && node.parent.parent === pattern ? node.parent.elements : [];
        exact &&=
          (node.kind === "start" && siblings[0] === node) ||
          (node.kind === "end" && siblings.at(-1) === node);
        if ((node.kind === "start" || node.kind === "end") && !flags.includes("m"))
          return { kind: "anchor", end: node.kind === "end", min: 0, max: 0 };
        if (node.kind !== "lookahead" && node.kind !== "lookbehind") return boundaryOf(node, flags);
        const piece = alternatives(node, flags);
        return {
          kind: "lookaround",
          piece,
          isBehind: node.kind === "lookbehind",
          negate: node.negate,
          min: 0,
          max: 0,
        };
      }
      default: {
        const strings = stringsOf(node).map(({ elements }) =>
          sequenceOf(elements.map((element) => convert(element, flags))),
        );
        exact &&= strings.length === 0;
        return choiceOf([charactersOf(alphabetOf(node.raw, flags)), ...strings]);
      }
    }
  }

  const piece = alternatives(pattern, regexFlags.replace(/[^imsuv]/g, ""));
  const has = (kind: string, end: number): boolean =>
    pattern.alternatives.some(({ elements }) => {
      const element = elements.at(end);
      return element?.type === "Assertion" && element.kind === kind;
    });
  return { piece, exact, anchored: { start: has("start", 0), end: has("end", -1) } };
}
