import { bigUpTo, randomBits } from "../../propose/random.js";
import type { Source } from "../../choices/source.js";
import type { Grid } from "./grid.js";
import { Whole } from "./integers.js";
import type { Numeric } from "./number-leaf.js";

/** Each `distance` is capped at one of these bit widths, since most programs have their own limits at these widths. */
const USUAL_WIDTHS = [64, 64, 128, 256, 512, Infinity];

export class BigInts extends Whole<bigint> {
  constructor(grid: Grid) {
    super(grid, BigInt);
  }

  override describe(): string {
    return super.describe().replace("an integer", "a bigint");
  }

  has(value: unknown): value is bigint {
    return typeof value === "bigint" && this.grid.has(value);
  }

  protected snap(value: Numeric): bigint | undefined {
    if (typeof value === "number" && !Number.isFinite(value)) return undefined;
    const point = this.grid.down(typeof value === "number" ? BigInt(Math.floor(value)) : value);
    return this.has(point) ? point : undefined;
  }

  /** Half of the distances have long runs of 0 or 1 bits, where arithmetic on multi-word integers tends to go wrong. */
  protected override distance(source: Source): bigint {
    const bits = 2 + source.below(Math.min(this.domain.bits - 1, source.pick(USUAL_WIDTHS)));
    if (source.coin()) return randomBits(source, bits);
    const lower = source.coin() ? 0n : 1n << BigInt(source.below(bits));
    return (1n << BigInt(bits)) + BigInt(source.sign()) * lower;
  }

  protected uniform(source: Source): bigint {
    const { bits } = this.domain;
    // A vast domain is drawn log-uniformly, since uniform values would nearly all have the same number of digits.
    const spread = bits > 256 ? this.snap(this.logUniform(source) ?? NaN) : undefined;
    return spread ?? this.grid.at(bigUpTo(source, this.grid.count - 1n, bits));
  }
}
