import type { Proposer } from "../../propose/proposer.js";
import { End } from "../../propose/profile.js";
import type { WriterFor } from "../../propose/dictionary.js";
import { characterRank } from "../../strategies/text/alphabet.js";
import { parseRegex, type Piece } from "./pieces.js";

const EXTRA_REPEATS = [0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 9, 12, 20];
/** Once the text is this long, each quantifier repeats as few times as it can, so that `((a*)*)*` stays small. */
const LENGTH_BUDGET = 200;
/** The same kind of limit on the number of quantifiers written, since repeating empty text adds no length. */
const REPEAT_BUDGET = 500;

/** Whether `a` is simpler than `b`, as text is ranked. */
function isSimpler(a: string, b: string): boolean {
  if (a.length !== b.length) return a.length < b.length;
  const at = [...a].findIndex((character, position) => character !== [...b][position]);
  return at >= 0 && characterRank([...a][at]) < characterRank([...b][at]);
}

/** Writes one string for a piece, aiming at a range of lengths. With no source, it writes the simplest. */
export class Writing {
  private readonly captures = new Map<object, string>();
  /** The characters that lookaheads ask for, by position. */
  private readonly hints: string[] = [];
  private length = 0;
  private repeatsMet = 0;

  constructor(
    private readonly source: Proposer | undefined,
    /** If set, each repeat takes its least or greatest count. */
    private readonly end?: End,
    /** If true, prefers characters of one code unit, so that the lengths in code units and code points agree. */
    private readonly narrow = false,
  ) {}

  write(piece: Piece, least: number, most: number): string {
    const { source } = this;
    switch (piece.kind) {
      case "set": {
        const alphabet = this.narrow ? piece.narrow : piece.tame;
        const hint = this.hints[this.length++];
        if (hint !== undefined && piece.alphabet.has(hint)) return hint;
        return source && alphabet.size > 1 ? alphabet.random(source) : alphabet.simplest();
      }
      case "sequence":
        return this.writeAll(piece.pieces, least, most);
      case "choice": {
        const fitting = piece.pieces.filter(({ min, max }) => min <= most && max >= least);
        const pieces = fitting.length > 0 ? fitting : piece.pieces;
        if (source) return this.write(source.pick(pieces), least, most);
        const texts = pieces.map((option) => new Writing(undefined).write(option, least, most));
        const best = texts.reduce((best, text, at) => (isSimpler(text, texts[best]) ? at : best), 0);
        return this.write(pieces[best], least, most);
      }
      case "repeat":
        return this.writeAll(
          Array<Piece>(this.repeats(piece, least, most)).fill(piece.piece),
          least,
          most,
          piece.captures,
        );
      case "capture": {
        const text = this.write(piece.piece, least, most);
        this.captures.set(piece.group, text);
        return text;
      }
      case "reference": {
        const text = piece.groups.map((group) => this.captures.get(group) ?? "").join("");
        this.length += text.length;
        return text;
      }
      case "lookaround":
        return piece.isBehind || piece.negate ? "" : this.plant(piece.piece);
      case "boundary":
      case "anchor":
        return "";
    }
  }

  /**
   * Records in `hints` the characters that a lookahead needs. For `(?=.*\d)` it records a digit a few positions ahead,
   * and nothing for the positions that `.*` matches.
   */
  private plant(piece: Piece): string {
    if (piece.min === Infinity) return "";
    const parts = piece.kind === "sequence" ? piece.pieces : [piece];
    let at = this.length;
    for (const part of parts) {
      const isGap = part.kind === "repeat" && part.piece.kind === "set" && part.piece.alphabet.size > 2048;
      if (isGap) {
        at += part.least + (this.source?.below(Math.min(part.most - part.least, 4) + 1) ?? 0);
        while (this.hints[at] !== undefined) at++;
      } else {
        for (const character of new Writing(this.source, End.Least).write(part, 0, Infinity))
          this.hints[at++] = character;
      }
    }
    return "";
  }

  private repeats(
    { piece, least: fewest, most: greatest }: Piece & { kind: "repeat" },
    least: number,
    most: number,
  ): number {
    const low = Math.min(
      greatest,
      Math.max(fewest, least > 0 && piece.max > 0 ? Math.max(1, Math.ceil(least / piece.max)) : 0),
    );
    const high = Math.max(low, Math.min(greatest, piece.min > 0 ? Math.floor(most / piece.min) : Infinity));
    const { source } = this;
    if (!source || this.length > LENGTH_BUDGET || ++this.repeatsMet > REPEAT_BUDGET) return low;
    const end =
      this.end === End.Any || this.end === End.Either ? source.pick([End.Least, End.Greatest]) : this.end;
    if (end === End.Least) return low;
    if (end === End.Greatest) return high === Infinity ? low + 20 : Math.min(high, low + 10_000);
    return (
      low +
      (high - low <= 16 ? source.below(high - low + 1) : Math.min(high - low, source.pick(EXTRA_REPEATS)))
    );
  }

  /**
   * Writes `pieces` in order, aiming at a total length from `least` to `most`. Each piece's limits allow for the
   * shortest and the longest text that the later pieces can write.
   */
  private writeAll(
    pieces: readonly Piece[],
    least: number,
    most: number,
    resets: readonly object[] = [],
  ): string {
    let restMin = 0;
    let restMax = 0;
    let endless = 0;
    const account = (piece: Piece, sign: number): void => {
      restMin += sign * piece.min;
      if (piece.max === Infinity) endless += sign;
      else restMax += sign * piece.max;
    };
    for (const piece of pieces) account(piece, 1);
    const start = this.length;
    let text = "";
    for (const piece of pieces) {
      account(piece, -1);
      for (const group of resets) this.captures.delete(group);
      const used = this.length - start;
      text += this.write(piece, endless > 0 ? 0 : least - used - restMax, most - used - restMin);
    }
    return text;
  }
}

/** Every string that a piece writes, or `undefined` if there are over `limit` or they cannot be listed. */
export function listAll(piece: Piece, limit: number): string[] | undefined {
  const joined = (fronts?: string[], backs?: string[]): string[] | undefined =>
    fronts && backs && fronts.length * backs.length <= limit
      ? fronts.flatMap((front) => backs.map((back) => front + back))
      : undefined;
  if (piece.max > 64) return undefined;
  switch (piece.kind) {
    case "set":
      return piece.alphabet.size <= limit
        ? Array.from({ length: piece.alphabet.size }, (_, at) => piece.alphabet.at(at))
        : undefined;
    case "anchor":
    case "boundary":
    case "lookaround":
      return [""];
    case "capture":
      return listAll(piece.piece, limit);
    case "sequence":
      return piece.pieces.reduce<string[] | undefined>(
        (all, next) => all && joined(all, listAll(next, limit)),
        [""],
      );
    case "choice": {
      const lists = piece.pieces.map((option) => listAll(option, limit));
      return lists.every((list) => list !== undefined) ? joined([""], lists.flat()) : undefined;
    }
    case "repeat": {
      const once = listAll(piece.piece, limit);
      const all: string[] = [];
      let run: string[] | undefined = [""];
      for (let count = 0; count <= Math.min(piece.most, 64); count++, run = joined(run, once)) {
        if (run === undefined || all.length > limit) return undefined;
        if (count >= piece.least) all.push(...run);
      }
      return all;
    }
    default:
      return undefined;
  }
}

/** Returns a writer of strings that are likely to match a regex in the code under test, or `undefined` if it cannot. */
export const writerFor: WriterFor = ({ source, flags = "" }) => {
  try {
    const { piece } = parseRegex(source, flags, false);
    return piece.min > LENGTH_BUDGET ? undefined : (from) => new Writing(from).write(piece, 0, Infinity);
  } catch {
    return undefined;
  }
};
