import { Way } from "../engine/moods.js";
import { bitLength, fraction } from "../engine/random.js";
import type { Source } from "../engine/source.js";
import type { Choice } from "../engine/span.js";
import { Grid, integerRank } from "./grid.js";
import { Leaf, type Rank } from "./leaf.js";
import { proposeNumber, scaled } from "./number-proposals.js";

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
  }

  has(value: unknown): value is number {
    if (typeof value !== "number" || !(value >= this.min && value <= this.max) || !Number.isInteger(value))
      return false;
    if (value === 0) return 1 / value > 0 && this.origin === 0;
    return this.dense || ((value % this.step) - (this.origin % this.step)) % this.step === 0;
  }

  random(source: Source): number {
    const roll = source.random.next();
    if (roll >>> 16 < source.edgeChance) return source.rememberNumber(source.edge(this.edges));
    const way: Way = source.mood.ways[(roll >>> 2) & 31];
    if (way !== Way.Flat) {
      let value = this.propose(source, way, roll) + 0;
      if (!this.dense) value -= (value - this.origin) % this.step;
      // Edges come from the schedule alone, unless the case repeats one that it has already.
      if (this.has(value) && (way === Way.Repeat || !this.isEdge(value))) return source.rememberNumber(value);
    }
    return source.rememberNumber(this.flat(source));
  }

  protected propose(source: Source, way: Way, roll: number): number {
    if (way !== Way.Scaled && way !== Way.Small) return proposeNumber(source, way, this);
    // A narrow domain is covered best evenly.
    if (!this.wide) return way === Way.Small ? this.origin + source.below(4) * this.step : NaN;
    const distance =
      (way === Way.Small ? 2 + ((((roll >>> 8) & 255) * 11) >>> 8) : scaled(source, this.reach)) * this.step;
    const downward = this.origin === this.max || (roll & 128 && this.origin > this.min);
    return downward ? this.origin - distance : this.origin + distance;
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
