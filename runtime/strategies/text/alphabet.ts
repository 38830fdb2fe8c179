import type { Rng } from "../../propose/random.js";
import type { Proposer } from "../../propose/proposer.js";
import { PALETTES, SIMPLE_CHARACTERS } from "./palettes.js";

/** Inclusive code points. */
export type CodeRange = readonly [number, number];

export const MAX_CODE_POINT = 0x10ffff;

const SIMPLE_RANKS = new Map(SIMPLE_CHARACTERS.map((character, rank) => [character, rank]));

export function characterRank(character: string): number {
  return SIMPLE_RANKS.get(character) ?? SIMPLE_CHARACTERS.length + (character.codePointAt(0) as number);
}

export function characterAtRank(rank: number): string {
  return SIMPLE_CHARACTERS[rank] ?? String.fromCodePoint(rank - SIMPLE_CHARACTERS.length);
}

const ODDS = {
  /** The chance that a string keeps to a palette, and does not take its characters from anywhere in the alphabet. */
  paletteText: 0.94,
  /** The same chance for a single character. */
  paletteCharacter: 0.8,
};

/** A call takes only so many arguments. */
const MAX_SPREAD = 4096;

/** Exactly `length` code units of text, from the code points `codes`. */
export function writeText(rng: Rng, codes: readonly number[], length: number): string {
  if (length > MAX_SPREAD)
    return writeText(rng, codes, MAX_SPREAD) + writeText(rng, codes, length - MAX_SPREAD);
  const units: number[] = [];
  while (units.length < length) {
    const code = rng.pick(codes);
    if (code <= 0xffff) units.push(code);
    else if (units.length + 1 < length) units.push(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
    else units.push(0x61);
  }
  // One call is far faster than joining characters.
  return String.fromCharCode(...units);
}

/** A set of code points. */
export class Alphabet {
  readonly ranges: CodeRange[] = [];
  readonly size: number;
  private palettes: (readonly number[])[] | undefined;
  private readonly subsets = new Map<Iterable<string>, number[]>();
  private first: string | undefined;
  private stranger: RegExp | undefined;

  constructor(ranges: readonly CodeRange[]) {
    for (const [from, to] of ranges.filter(([from, to]) => from <= to).sort((a, b) => a[0] - b[0])) {
      const last = this.ranges.at(-1);
      if (last && from <= last[1] + 1) this.ranges[this.ranges.length - 1] = [last[0], Math.max(last[1], to)];
      else this.ranges.push([from, to]);
    }
    this.size = this.ranges.reduce((size, [from, to]) => size + to - from + 1, 0);
  }

  intersect(other: Alphabet): Alphabet {
    return new Alphabet(
      this.ranges.flatMap(([a, b]) =>
        other.ranges.map(([c, d]): CodeRange => [Math.max(a, c), Math.min(b, d)]),
      ),
    );
  }

  has(character: string): boolean {
    const code = character.codePointAt(0) as number;
    for (const [from, to] of this.ranges) if (code <= to) return code >= from;
    return false;
  }

  hasAll(text: string): boolean {
    this.stranger ??= new RegExp(
      `[^${this.ranges.map((range) => range.map((code) => `\\u{${code.toString(16)}}`).join("-")).join("")}]`,
      "u",
    );
    return !this.stranger.test(text);
  }

  at(position: number): string {
    return String.fromCodePoint(this.codeAt(position));
  }

  private codeAt(position: number): number {
    for (const [from, to] of this.ranges) {
      if (position <= to - from) return from + position;
      position -= to - from + 1;
    }
    throw new RangeError("The alphabet has no such position.");
  }

  simplest(): string {
    return (this.first ??= SIMPLE_CHARACTERS.find((character) => this.has(character)) ?? this.at(0));
  }

  /** The code points of those of `characters` that it has. */
  codesIn(characters: Iterable<string>): readonly number[] {
    let codes = this.subsets.get(characters);
    if (codes === undefined) {
      codes = [...characters].filter((one) => this.has(one)).map((one) => one.codePointAt(0) as number);
      this.subsets.set(characters, codes);
    }
    return codes;
  }

  /** The palette that the case's swarm keeps to, or else any. An alphabet may be too narrow to have one. */
  private palette(source: Proposer): readonly number[] | undefined {
    this.palettes ??= PALETTES.map((palette) => this.codesIn(palette)).filter((codes) => codes.length > 1);
    const { swarm } = source.profile;
    return swarm === 0 ? source.pick(this.palettes) : this.palettes[swarm % this.palettes.length];
  }

  /** Evenly by range, so that a small range is not lost beside a vast one. */
  private anyCode(source: Proposer): number {
    if (this.size <= 256) return this.codeAt(source.below(this.size));
    const [from, to] = source.pick(this.ranges);
    // Half are near the start of their range, where most scripts in use are.
    return from + source.below(Math.min(to - from + 1, source.coin() ? 0x2000 : Infinity));
  }

  anywhere(source: Proposer): string {
    return String.fromCodePoint(this.anyCode(source));
  }

  /** Exactly `length` code units, from one palette or now and then from anywhere. It needs an alphabet with `a`. */
  text(source: Proposer, length: number): string {
    const palette = source.chance(ODDS.paletteText) ? this.palette(source) : undefined;
    const codes = palette ?? Array.from({ length: Math.min(2 * length, 16) }, () => this.anyCode(source));
    return writeText(source, codes, length);
  }

  random(source: Proposer): string {
    const palette =
      this.size > 128 && source.chance(ODDS.paletteCharacter) ? this.palette(source) : undefined;
    return String.fromCodePoint(palette ? source.pick(palette) : this.anyCode(source));
  }
}

export const CODE_UNITS = new Alphabet([[0, 0xffff]]);
export const EVERYTHING = new Alphabet([[0, MAX_CODE_POINT]]);
export const SCALARS = new Alphabet([
  [0, 0xd7ff],
  [0xe000, MAX_CODE_POINT],
]);
/** What `string` is made of: no control characters and no lone surrogates. */
export const TEXT = new Alphabet([
  [0x20, 0x7e],
  [0xa0, 0xd7ff],
  [0xe000, MAX_CODE_POINT],
]);
/** The same with tabs and line breaks. */
export const LINES = new Alphabet([[0x09, 0x0a], [0x0d, 0x0d], ...TEXT.ranges]);
