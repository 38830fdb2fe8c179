import type { Rng } from "../../propose/random.js";
import type { Proposer } from "../../propose/proposer.js";
import { PALETTES, SIMPLE_CHARACTERS } from "./palettes.js";

/** A range of code points that includes both ends. */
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
  /** The chance that a string takes its characters from one palette rather than from the whole alphabet. */
  paletteText: 0.94,
  /** The same chance for a single character. */
  paletteCharacter: 0.8,
};

/** The most code units to spread into one call, since engines limit the number of arguments. */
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

  /** Returns the code points of the `characters` that are in this alphabet. The result is cached. */
  codesIn(characters: Iterable<string>): readonly number[] {
    let codes = this.subsets.get(characters);
    if (codes === undefined) {
      codes = [...characters].filter((one) => this.has(one)).map((one) => one.codePointAt(0) as number);
      this.subsets.set(characters, codes);
    }
    return codes;
  }

  /** Picks one of `PALETTES`, by the profile's `swarm` or at random if that is 0. A small alphabet may fit none. */
  private palette(source: Proposer): readonly number[] | undefined {
    this.palettes ??= PALETTES.map((palette) => this.codesIn(palette)).filter((codes) => codes.length > 1);
    const { swarm } = source.profile;
    return swarm === 0 ? source.pick(this.palettes) : this.palettes[swarm % this.palettes.length];
  }

  /** Picks a code point. A large alphabet picks a range first, so that a vast range does not swamp a small one. */
  private anyCode(source: Proposer): number {
    if (this.size <= 256) return this.codeAt(source.below(this.size));
    const [from, to] = source.pick(this.ranges);
    // Half of the picks stay near the start of the range, where most of the commonly used scripts are.
    return from + source.below(Math.min(to - from + 1, source.coin() ? 0x2000 : Infinity));
  }

  anywhere(source: Proposer): string {
    return String.fromCodePoint(this.anyCode(source));
  }

  /** Returns text of exactly `length` code units, usually from one palette. The alphabet must contain `a`. */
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
/** The alphabet of the type `string`: everything except control characters and lone surrogates. */
export const TEXT = new Alphabet([
  [0x20, 0x7e],
  [0xa0, 0xd7ff],
  [0xe000, MAX_CODE_POINT],
]);
/** `TEXT` plus tabs and line breaks. */
export const LINES = new Alphabet([[0x09, 0x0a], [0x0d, 0x0d], ...TEXT.ranges]);
