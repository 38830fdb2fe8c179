import type { Range } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";

export function modulo(value: bigint, by: bigint): bigint {
  return ((value % by) + by) % by;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Evenly spaced integers, optionally without zero. Integer and bigint leaves both use it for exact arithmetic. */
export class Grid {
  private description: string | undefined;
  readonly min: bigint;
  readonly max: bigint;
  readonly step: bigint;
  /** Zero lies on the grid but is left out. */
  readonly skipsZero: boolean;
  /** The member nearest zero. */
  readonly origin: bigint;
  private readonly offset: bigint;

  /** Throws `Unsatisfiable` if no integer fits. */
  constructor(range: Range<bigint> & { min: bigint; max: bigint }) {
    this.step = range.step ?? 1n;
    this.offset = range.offset ?? 0n;
    this.skipsZero = range.nonZero === true && this.offset === 0n;
    this.min = this.up(range.above !== undefined && range.above >= range.min ? range.above + 1n : range.min);
    this.max = this.down(
      range.below !== undefined && range.below <= range.max ? range.below - 1n : range.max,
    );
    if (this.min > this.max) throw new Unsatisfiable("no integer fits its bounds");
    const [above, below] = [this.up(0n), this.down(0n)];
    this.origin = this.min >= 0n ? this.min : this.max <= 0n ? this.max : above <= -below ? above : below;
  }

  /** Rounds `value` up to a point of the grid, ignoring `min` and `max`. */
  up(value: bigint): bigint {
    const point = value + modulo(this.offset - value, this.step);
    return point === 0n && this.skipsZero ? this.step : point;
  }

  down(value: bigint): bigint {
    const point = value - modulo(value - this.offset, this.step);
    return point === 0n && this.skipsZero ? -this.step : point;
  }

  has(value: bigint): boolean {
    return value >= this.min && value <= this.max && this.up(value) === value;
  }

  nearest(value: bigint): bigint {
    if (value <= this.min) return this.min;
    return value >= this.max ? this.max : value < 0n ? this.down(value) : this.up(value);
  }

  private get hasGap(): boolean {
    return this.skipsZero && this.min < 0n && this.max > 0n;
  }

  get count(): bigint {
    return (this.max - this.min) / this.step + (this.hasGap ? 0n : 1n);
  }

  at(position: bigint): bigint {
    const value = this.min + position * this.step;
    return this.hasGap && value >= 0n ? value + this.step : value;
  }

  /** The limits first, then their neighbours, zero and its neighbours. */
  edges(): bigint[] {
    const inner = [this.up(this.min + 1n), this.down(this.max - 1n), 0n, this.up(1n), this.down(-1n)];
    return [
      this.min,
      this.max,
      ...new Set(inner.filter((edge) => edge > this.min && edge < this.max && this.has(edge))),
    ];
  }

  /** Cached, since a union asks for it on every arm that a value does not fit, and a large bigint is slow to print. */
  describe(): string {
    const kind = this.step === 1n ? "an integer" : `an integer in steps of ${this.step}`;
    return (this.description ??= `${kind} from ${this.min} to ${this.max}${this.hasGap ? " other than 0" : ""}`);
  }
}

/** Orders integers as 0, 1, -1, 2, -2. */
export function integerRank(value: bigint): bigint {
  return value > 0n ? 2n * value - 1n : -2n * value;
}
