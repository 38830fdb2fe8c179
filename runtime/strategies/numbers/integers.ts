import type { Rank } from "../../choices/leaf.js";
import { bigUpTo, bitLength } from "../../propose/random.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import { Grid, integerRank } from "./grid.js";
import { NumberLeaf, type NumberDomain, type Numeric } from "./number-leaf.js";

/** A leaf whose values lie on a grid. */
export abstract class Whole<T extends Numeric> extends NumberLeaf<T> {
  /** Larger steps than the grid's, coarsest first, such as a day and an hour. Their multiples rank as simpler. */
  readonly units: readonly bigint[] = [];
  readonly domain: NumberDomain;
  protected readonly edges: T[];

  constructor(
    readonly grid: Grid,
    readonly convert: (value: bigint) => T,
  ) {
    super();
    this.count = Number(grid.count);
    this.edges = grid.edges().map(convert);
    this.domain = {
      min: Number(grid.min),
      max: Number(grid.max),
      origin: Number(grid.origin),
      step: Number(grid.step),
      bits: bitLength(grid.count - 1n),
    };
  }

  /** Always false in a narrow domain, where edges come up by chance anyway. */
  protected isEdge(value: T): boolean {
    return this.count > 64 && this.edges.includes(value);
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
  constructor(grid: Grid) {
    super(grid, Number);
  }

  has(value: unknown): value is number {
    const { min, max, origin, step } = this.domain;
    if (typeof value !== "number" || !(value >= min && value <= max) || !Number.isInteger(value))
      return false;
    if (value === 0) return 1 / value > 0 && origin === 0;
    return step === 1 || ((value % step) - (origin % step)) % step === 0;
  }

  protected override isEdge(value: number): boolean {
    const { min, max, step } = this.domain;
    return this.count > 64 && (value <= min + step || value >= max - step || Math.abs(value) <= step);
  }

  protected snap(value: Numeric): number | undefined {
    const { min, max, origin, step } = this.domain;
    // Adding zero turns -0 into 0.
    const whole = Math.floor(Number(value)) + 0;
    if (step === 1 && whole !== 0) return whole >= min && whole <= max ? whole : undefined;
    const point = whole - ((whole - origin) % step);
    return this.has(point) ? point : undefined;
  }

  protected uniform(source: Source): number {
    const { min, step, bits } = this.domain;
    if (bits > 32 || this.grid.skipsZero)
      return Number(this.grid.at(bigUpTo(source, this.grid.count - 1n, bits)));
    return min + source.below(this.count) * step;
  }
}

export function integersFrom(min: number, max: number): Integers {
  return new Integers(new Grid({ min: BigInt(min), max: BigInt(max) }));
}
