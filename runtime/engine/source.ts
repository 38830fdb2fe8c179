import type { Drawable } from "../strategies/drawable.js";
import type { LiteralPool } from "./literal-pool.js";
import { FLAT, MOODS, type Mood } from "./moods.js";
import { mix, seededRandom, type Random } from "./random.js";
import { Recorder } from "./recorder.js";
import { FRESH, type Plan, type Span } from "./span.js";

/** Which of a type's edge values a case takes. */
export enum Limits {
  Any,
  Least,
  Greatest,
  Either,
}

/** The size budget of one argument, roughly in leaves. */
export const FUEL = 400;
const EDGE_SCALE = 65536;
const MEMORY = 16;
const LIMITS = [
  Limits.Any,
  Limits.Either,
  Limits.Any,
  Limits.Either,
  Limits.Any,
  Limits.Any,
  Limits.Any,
  Limits.Either,
];
const TOLLS = [2, 4, 8, 20];
const SPREADS = [0, 0.3, 0.5, 0.9];
const LEANS = [128, 128, 128, 128, 0, 256, 32, 224];

/** Where a strategy gets its choices: the random state of one case, and what that case favours. */
export class Source {
  random!: Random;
  /** Absent on the fast path, where choices are random and nothing is kept. */
  recorder: Recorder | undefined = undefined;
  literals: LiteralPool | undefined = undefined;
  /** The arm or the non-empty list that a strategy must take when it is next drawn. */
  route: Map<Drawable<unknown>, number> | undefined = undefined;
  mood: Mood = FLAT;
  /** Out of 65,536. */
  edgeChance = 0;
  limits = Limits.Any;
  /** Selects the arms and the characters that this case favours. Zero favours none. */
  swarm = 0;
  /** Out of 256, the chance of the second of two arms: `true`, or a present field. */
  lean = 128;
  fuel = FUEL;
  /** The fuel that each level of recursion costs. */
  toll = TOLLS[1];
  /** The most of the fuel that a recursive value leaves for its later siblings. */
  spread = 0;
  /** Rises by one at each use, from a start that rises with the case, to take the literals in turn. */
  turn = 0;
  /** Choices are made while the property runs, so they cannot be recorded without running it. */
  late = false;
  /** A value was made that its seed would not make again, so every case has to be recorded. */
  unrepeatable = false;

  readonly numbers: number[] = Array<number>(MEMORY).fill(0.5);
  numberCount = 0;
  readonly strings: string[] = Array<string>(MEMORY).fill("");
  stringCount = 0;
  lastBigInt: bigint | undefined = undefined;
  lastSize = 0;

  /** Starts case `index` of the run with `seed`. These and `edgeBias` settle every choice. */
  begin(seed: number, index: number, edgeBias: number): this {
    const traits = (this.random = seededRandom(seed, index)).next();
    this.mood = MOODS[(index + seed) & 31];
    this.turn = (index >>> 2) + (seed >>> 8);
    this.edgeChance = (edgeBias * EDGE_SCALE) | 0;
    // Half the cases are all edges or none. Each value's chance is the same, but limits meet far more often.
    if (traits & 0x8000) this.edgeChance = traits >>> 16 < this.edgeChance ? EDGE_SCALE : 0;
    this.limits = LIMITS[(traits >>> 1) & 7];
    this.lean = LEANS[(traits >>> 4) & 7];
    this.toll = TOLLS[(traits >>> 7) & 3];
    this.spread = SPREADS[(traits >>> 9) & 3];
    this.swarm = traits & 0x800 ? mix(traits) : 0;
    this.fuel = FUEL;
    this.numberCount = this.stringCount = this.lastSize = 0;
    this.lastBigInt = this.recorder = this.route = undefined;
    this.late = false;
    return this;
  }

  /** A source that follows `children`, one plan for each value drawn, and records what it did. */
  static following(children: readonly Plan[], seed = 0): Source {
    const source = new Source();
    source.random = seededRandom(seed, 0);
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
    return Math.floor(((this.random.next() >>> 0) / 2 ** 32) * count);
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  chance(probability: number): boolean {
    return (this.random.next() >>> 0) / 2 ** 32 < probability;
  }

  /** One of `edges`, of which the first is the least value and the second the greatest. */
  edge<T>(edges: readonly T[]): T {
    if (this.limits === Limits.Any) return this.pick(edges);
    return edges[this.limits === Limits.Either ? this.random.next() >>> 31 : this.limits - 1];
  }

  rememberNumber(value: number): number {
    return (this.numbers[this.numberCount++ & (MEMORY - 1)] = value);
  }

  rememberString(value: string): string {
    return (this.strings[this.stringCount++ & (MEMORY - 1)] = value);
  }

  /** The value `back` places before the latest of the `count` that `memory` has been given, or a random one. */
  recall<T>(memory: readonly T[], count: number, back = this.below(Math.min(count, MEMORY))): T {
    return memory[(count - 1 - back) & (MEMORY - 1)];
  }

  /** Draws with no leaning at all, for a retry that the same leaning would fail again. */
  evenly<T>(strategy: Drawable<T>, mood: Mood = FLAT): T {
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
export function remake<T>(strategy: Drawable<T>, plan: Plan): { value: T; span: Span } {
  const source = Source.following([plan]);
  const recorder = source.recorder as Recorder;
  recorder.sharing = true;
  return { value: strategy.generate(source), span: recorder.latest() };
}
