import { Way } from "../engine/moods.js";
import { bitLength, fraction } from "../engine/random.js";
import type { Source } from "../engine/source.js";
import type { Choice } from "../engine/span.js";
import { Grid, integerRank } from "./grid.js";
import { Leaf, type Rank } from "./leaf.js";
import { akin, notable, proposeNumber, scaled } from "./number-proposals.js";

/** A leaf whose values lie on a grid. */
export abstract class Whole<T extends number | bigint> extends Leaf<T> {
  /** Steps that are rounder than the grid's own, coarsest first. A rounder value is a simpler one. */
  readonly units: readonly bigint[] = [];

  constructor(
    readonly grid: Grid,
    readonly convert: (value: bigint) => T,
  ) {
    super();
    this.count = Number(grid.count);
  }

  simplest(): T {
    return this.convert(this.grid.origin);
  }

  rank(value: T): Rank {
    const whole = BigInt(value);
    return [this.units.filter((unit) => whole % unit !== 0n).length, integerRank(whole)];
  }

  describe(): string {
    return this.grid.describe();
  }

  override at(position: number): T {
    return this.convert(this.grid.at(BigInt(position)));
  }

  override nearest(choice: Choice): T {
    if (this.has(choice)) return choice;
    const isWhole = typeof choice === "bigint" || Number.isInteger(choice);
    return isWhole ? this.convert(this.grid.nearest(BigInt(choice))) : this.simplest();
  }
}

/** Safe integers. */
export class Integers extends Whole<number> {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly bits: number;
  private readonly origin: number;
  private readonly points: number;
  private readonly edges: number[];
  /** Every integer between the limits is a member. */
  private readonly dense: boolean;
  /** So many values that an edge would hardly come up by chance. */
  private readonly wide: boolean;
  private readonly reach: number;
  /** The directions from the origin in which there are values, twice over if there is one. */
  private readonly signs: number[];
  /** Dense, wide, and within 32 bits of range. */
  private readonly isPlain: boolean;

  constructor(grid: Grid) {
    super(grid, Number);
    this.min = Number(grid.min);
    this.max = Number(grid.max);
    this.step = Number(grid.step);
    this.origin = Number(grid.origin);
    this.points = (this.max - this.min) / this.step + 1;
    this.bits = Math.max(bitLength(grid.min), bitLength(grid.max));
    this.reach = Math.min(53, bitLength((grid.max - grid.min) / grid.step));
    this.edges = grid.edges().map(Number);
    this.dense = grid.step === 1n && !grid.skipsZero;
    this.wide = this.count > 64;
    this.signs = [this.origin === this.max ? -1 : 1, this.origin === this.min ? 1 : -1];
    this.isPlain = this.dense && this.wide && this.points <= 2 ** 32 && new.target === Integers;
  }

  has(value: unknown): value is number {
    if (typeof value !== "number" || !(value >= this.min && value <= this.max) || !Number.isInteger(value))
      return false;
    if (value === 0) return 1 / value > 0 && this.origin === 0;
    return this.dense || ((value % this.step) - (this.origin % this.step)) % this.step === 0;
  }

  random(source: Source): number {
    return this.isPlain
      ? this.randomRun(source, 1, undefined)
      : source.rememberNumber(this.randomly(source, source.random.next()));
  }

  override generateMany(source: Source, count: number): number[] {
    if (source.recorder !== undefined || !this.isPlain) return super.generateMany(source, count);
    const values = new Array<number>(count);
    this.randomRun(source, count, values);
    return values;
  }

  /**
   * Draws `count` values and returns the last. The commonest ways are written out in one loop with two rolls in
   * it, because the engine inlines only so much and a call for each step would double the time.
   */
  private randomRun(source: Source, count: number, values: number[] | undefined): number {
    const { min, max, origin, signs, reach } = this;
    const { random, edgeChance } = source;
    const { ways } = source.mood;
    let value = 0;
    for (let drawn = 0; drawn < count; drawn++) {
      const roll = random.next();
      let way: Way = ways[(roll >>> 2) & 31];
      if (way === Way.Literal && source.literals?.hasNumbers !== true) way = Way.Notable;
      if ((roll >>> 24) << 8 < edgeChance) {
        value = source.edge(this.edges, roll);
      } else if (way === Way.Flat || (way === Way.Related && source.numberCount === 0)) {
        value = min + Math.floor((random.next() >>> 0) * this.points * 2 ** -32);
      } else {
        if (way === Way.Notable) value = notable(this, roll);
        else if (way === Way.Related) value = Math.floor(akin(source, 1, roll));
        else if (way === Way.Small)
          value = origin + signs[(roll >>> 7) & 1] * (2 + ((((roll >>> 8) & 255) * 11) >>> 8));
        else if (way === Way.Scaled)
          value = origin + signs[(roll >>> 7) & 1] * scaled(reach, roll, Math.imul(roll, 0x9e3779b1));
        else value = Math.floor(proposeNumber(source, way, this, roll));
        if (!(value > min + 1 && value < max - 1 && value * value > 1))
          value = way === Way.Related || way === Way.Repeat ? this.randomly(source, roll) : this.flat(source);
      }
      source.rememberNumber(value);
      if (values !== undefined) values[drawn] = value;
    }
    return value;
  }

  private randomly(source: Source, roll: number): number {
    if ((roll >>> 24) << 8 < source.edgeChance) return source.edge(this.edges, roll);
    const way: Way = source.mood.ways[(roll >>> 2) & 31];
    if (way === Way.Flat) return this.flat(source);
    let value = this.propose(source, way, roll) + 0;
    if (!this.dense) value -= (value - this.origin) % this.step;
    // Edges come from the schedule alone, unless the case repeats one that it has already.
    return this.has(value) && (way === Way.Repeat || !this.isEdge(value)) ? value : this.flat(source);
  }

  protected propose(source: Source, way: Way, roll: number): number {
    if (way !== Way.Scaled && way !== Way.Small) return proposeNumber(source, way, this, roll);
    // A narrow domain is covered best evenly.
    if (!this.wide) return way === Way.Small ? this.origin + source.below(4) * this.step : NaN;
    const distance =
      way === Way.Small ? 2 + source.below(11) : scaled(this.reach, roll, source.random.next());
    return this.origin + this.signs[(roll >>> 7) & 1] * distance * this.step;
  }

  private isEdge(value: number): boolean {
    const { step } = this;
    return this.wide && (value <= this.min + step || value >= this.max - step || Math.abs(value) <= step);
  }

  protected flat(source: Source): number {
    for (;;) {
      const position =
        this.points <= 2 ** 32
          ? source.below(this.points)
          : Math.floor(fraction(source.random) * this.points);
      const value = this.min + position * this.step;
      if (this.points <= 2 ** 32 && this.dense) return value;
      // Past 2^53 the position is even, so the last step is drawn on its own.
      const exact = this.points > 2 ** 53 ? value + source.below(2) : value;
      if (this.has(exact)) return exact;
    }
  }
}

export function integersFrom(min: number, max: number): Integers {
  return new Integers(new Grid({ min: BigInt(min), max: BigInt(max) }));
}
