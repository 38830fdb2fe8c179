import type { Dictionary } from "./dictionary.js";
import { toEdgeChance } from "./edge-bias.js";
import { FLAT, MOODS, type Mood } from "./mixtures.js";
import { reseed, seededRandom, type Random } from "./random.js";
import { Recorder } from "./recorder.js";
import { FRESH, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** Which of a type's edge values a case takes. */
export const enum Extreme {
  Any,
  Least,
  Greatest,
  Either,
}

/** The size budget of one argument, roughly in leaves. */
export const FUEL = 400;
const EDGE_SCALE = 65536;
/** How many earlier numbers and strings a case remembers. */
export const MEMORY = 16;
const NO_NUMBERS = Array.from({ length: MEMORY }, () => NaN);
const NO_STRINGS = Array.from({ length: MEMORY }, () => "");
const LIMITS = [
  Extreme.Any,
  Extreme.Either,
  Extreme.Any,
  Extreme.Either,
  Extreme.Any,
  Extreme.Any,
  Extreme.Any,
  Extreme.Either,
];
const TOLLS = [2, 4, 8, 20];
const SPREADS = [0, 5, 8, 14];
const LEANS = [128, 128, 128, 128, 0, 256, 32, 224];

/** Where a strategy gets its choices: the random state of one case, and what that case favours. */
export class Source {
  readonly random: Random = seededRandom(0, 0);
  /** Absent on the fast path, where choices are random and nothing is kept. */
  recorder: Recorder | undefined = undefined;
  literals: Dictionary | undefined = undefined;
  /** The arm or the non-empty list that a strategy must take when it is next drawn. */
  route: Map<BaseStrategy<unknown>, number> | undefined = undefined;
  /** Those that the cases take in turn. */
  moods = MOODS;
  mood: Mood = FLAT;
  /** Out of 65,536. */
  edgeChance = 0;
  limits = Extreme.Any;
  /** Selects the arms and the characters that this case favours. Zero favours none. */
  swarm = 0;
  /** Out of 256, the chance of the second of two arms: `true`, or a present field. */
  lean = 128;
  /** Random for each case. Hashed with a roll, it gives more bits for less than a second roll costs. */
  salt = 0;
  fuel = FUEL;
  /** The fuel that each level of recursion costs. */
  toll = TOLLS[1];
  /** In sixteenths, the most of the fuel that a recursive value leaves for its later siblings. */
  spread = 0;
  /** Rises by one at each use, from a start that rises with the case, to take the literals in turn. */
  turn = 0;
  /** Choices are made while the property runs, so they cannot be recorded without running it. */
  late = false;
  /** A value was made that its seed would not make again, so every case has to be recorded. */
  unrepeatable = false;

  readonly numbers: number[] = NO_NUMBERS.slice();
  numberCount = 0;
  readonly strings: string[] = NO_STRINGS.slice();
  stringCount = 0;
  lastBigInt: bigint | undefined = undefined;
  lastSize = 0;

  /** Starts case `index` of the run with `seed`. These and `edgeBias` settle every choice. */
  begin(seed: number, index: number, edgeBias: number): this {
    return this.beginWith(seed, index, toEdgeChance(edgeBias));
  }

  beginWith(seed: number, index: number, chance: number): this {
    const traits = (this.salt = reseed(this.random, seed, index));
    this.mood = this.moods[(index + seed) & 31];
    this.turn = (index >>> 2) + (seed >>> 8);

    // Half the cases are all edges or none. Each value's chance is the same, but limits meet far more often.
    const allOrNone = (((traits >>> 16) - chance) >> 31) & EDGE_SCALE;
    const isAllOrNone = (traits << 16) >> 31;
    // The others are dithered to a multiple of 256, so that eight bits of a roll decide it without bias.
    this.edgeChance = (allOrNone & isAllOrNone) | ((chance + (traits >>> 24)) & ~255 & ~isAllOrNone);
    this.limits = LIMITS[(traits >>> 1) & 7];
    this.lean = LEANS[(traits >>> 4) & 7];
    this.toll = TOLLS[(traits >>> 7) & 3];
    this.spread = SPREADS[(traits >>> 9) & 3];
    this.swarm = ((traits << 20) >> 31) & Math.imul(traits, 0x9e3779b1);
    this.fuel = FUEL;
    this.numberCount = this.stringCount = this.lastSize = 0;
    this.lastBigInt = this.recorder = this.route = undefined;
    this.late = false;
    return this;
  }

  /** A source that follows `children`, one plan for each value drawn, and records what it did. */
  static following(children: readonly Plan[], seed = 0): Source {
    const source = new Source();
    reseed(source.random, seed, 0);
    source.recorder = new Recorder(source, { children });
    return source;
  }

  /** An independent source with the same leanings, for choices made after the rest. */
  fork(): Source {
    const fork = new Source().begin(this.random.next(), 0, 0);
    fork.edgeChance = this.edgeChance;
    fork.mood = this.mood;
    fork.literals = this.literals;
    this.late = true;
    return fork;
  }

  /** From 0 to `count` - 1. Biased by at most `count` / 2^32. */
  below(count: number): number {
    return Math.floor((this.random.next() >>> 0) * count * 2 ** -32);
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  chance(probability: number): boolean {
    return (this.random.next() >>> 0) / 2 ** 32 < probability;
  }

  /** One of `edges`, of which the first is the least value and the second the greatest, by bits 2 to 15 of `roll`. */
  edge<T>(edges: ArrayLike<T>, roll: number): T {
    const { limits } = this;
    const count = limits === Extreme.Any ? edges.length : 2;
    return edges[
      limits === Extreme.Least || limits === Extreme.Greatest
        ? limits - 1
        : (((roll >>> 2) & 0x3fff) * count) >>> 14
    ];
  }

  /** For a case that quotes. From a random start, half of those take literals in order, and half in any order. */
  quote<T>(literals: readonly T[], roll: number): T {
    return literals[(this.swarm === 0 ? this.turn++ + (this.salt >>> 12) : roll >>> 12) % literals.length];
  }

  rememberNumber(value: number): number {
    return (this.numbers[this.numberCount++ & (MEMORY - 1)] = value);
  }

  rememberString(value: string): string {
    return (this.strings[this.stringCount++ & (MEMORY - 1)] = value);
  }

  /** One of the last of the `count` values that `memory` was given, by the low byte of `roll`. Zero is the latest. */
  recall<T>(memory: readonly T[], count: number, roll: number): T {
    return memory[(count - 1 - (((roll & 255) * Math.min(count, MEMORY)) >>> 8)) & (MEMORY - 1)];
  }

  /** Draws with no leaning at all, for a retry that the same leaning would fail again. */
  evenly<T>(strategy: BaseStrategy<T>, mood: Mood = FLAT): T {
    const { mood: usual, edgeChance, swarm, lean } = this;
    this.mood = mood;
    this.edgeChance = this.swarm = 0;
    this.lean = 128;
    this.recorder?.improvise(FRESH);
    const value = strategy.generate(this);
    this.mood = usual;
    this.edgeChance = edgeChance;
    this.swarm = swarm;
    this.lean = lean;
    return value;
  }
}

/** Makes the value of `plan` anew. Generated functions are shared, since what they return is not yet known. */
export function remake<T>(strategy: BaseStrategy<T>, plan: Plan): { value: T; span: Span } {
  const source = Source.following([plan]);
  const recorder = source.recorder as Recorder;
  recorder.sharing = true;
  return { value: strategy.generate(source), span: recorder.latest() };
}
