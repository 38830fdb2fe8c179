import { Leaf, type Rank } from "../../choices/leaf.js";
import { Distribution } from "../../choices/mixtures.js";
import { bitLength, fraction, mix } from "../../choices/random.js";
import { MEMORY, type Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import { Grid, integerRank } from "./grid.js";
import { NumberProposals } from "./number-leaf.js";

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
  readonly origin: number;
  private readonly points: number;
  private readonly edges: number[];
  /** Every integer between the limits is a member. */
  private readonly dense: boolean;
  /** So many values that an edge would hardly come up by chance. */
  private readonly wide: boolean;
  /** Dense, wide, and within 32 bits of range. */
  private readonly isPlain: boolean;
  private proposals: NumberProposals | undefined = undefined;

  constructor(grid: Grid) {
    super(grid, Number);
    this.min = Number(grid.min);
    this.max = Number(grid.max);
    this.step = Number(grid.step);
    this.origin = Number(grid.origin);
    this.points = (this.max - this.min) / this.step + 1;
    this.bits = Math.max(bitLength(grid.min), bitLength(grid.max));
    this.edges = grid.edges().map(Number);
    this.dense = grid.step === 1n && !grid.skipsZero;
    this.wide = this.count > 64;
    this.isPlain = this.dense && this.wide && this.points <= 2 ** 32 && new.target === Integers;
  }

  has(value: unknown): value is number {
    if (typeof value !== "number" || !(value >= this.min && value <= this.max) || !Number.isInteger(value))
      return false;
    if (value === 0) return 1 / value > 0 && this.origin === 0;
    return this.dense || ((value % this.step) - (this.origin % this.step)) % this.step === 0;
  }

  random(source: Source): number {
    return this.randomRun(source, 1, undefined);
  }

  override generateMany(source: Source, count: number): number[] {
    if (source.recorder !== undefined) return super.generateMany(source, count);
    const values = new Array<number>(count);
    this.randomRun(source, count, values);
    return values;
  }

  /**
   * Draws `count` values and returns the last. It is kept in one piece: the engine then finds it too long to inline,
   * and spends its budget on inlining the roll and the proposal. Each unary `+` spares it from boxing a number.
   */
  private randomRun(source: Source, count: number, values: number[] | undefined): number {
    const { min, max } = this;
    const { random, edgeChance, numbers } = source;
    const { ways } = source.mood;
    let { proposals } = this;
    if (proposals === undefined || proposals.pool !== source.literals)
      this.proposals = proposals = new NumberProposals(this, source.literals);
    let value = 0;
    for (let drawn = 0; drawn < count; drawn++) {
      const roll = random.next();
      const way: Distribution = ways[(roll >>> 2) & 31];
      if ((roll >>> 24) << 8 < edgeChance) {
        value = +source.edge(this.edges, roll);
      } else if (this.isPlain) {
        const bits = mix((roll + source.salt) | 0);
        value = Math.floor(proposals.propose(source, way, roll, bits));
        // Edges come from the schedule alone, unless the case repeats one that it has already.
        if (
          !(value > min + 1 && value < max - 1 && value * value > 1) &&
          !(way === Distribution.Repeat && this.has(value))
        )
          value = min + Math.floor((bits >>> 0) * this.points * 2 ** -32);
      } else {
        value = way === Distribution.Flat ? NaN : +this.propose(source, way, roll) + 0;
        if (!this.dense) value -= (value - this.origin) % this.step;
        if (!this.has(value) || (way !== Distribution.Repeat && this.isEdge(value)))
          value = +this.flat(source);
      }
      numbers[source.numberCount++ & (MEMORY - 1)] = value;
      if (values !== undefined) values[drawn] = value;
    }
    return value;
  }

  protected propose(source: Source, way: Distribution, roll: number): number {
    // A narrow domain is covered best evenly.
    if (!this.wide && way === Distribution.Scaled) return NaN;
    if (!this.wide && way === Distribution.Small) return this.origin + source.below(4) * this.step;
    return Math.floor((this.proposals as NumberProposals).propose(source, way, roll, source.random.next()));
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
