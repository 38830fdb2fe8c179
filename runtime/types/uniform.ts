import type { Duration } from "./duration.js";
import type { Random } from "./random.js";
import type { SampleOptions, Strategy } from "./strategy.js";

export interface RangeOptions {
  /** Whether the range includes `high`. The default is false. */
  inclusive?: boolean;
}

export interface FloatRangeOptions extends RangeOptions {
  /** 64 by default. */
  bits?: 32 | 64;
}

export type Lanes =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
  | BigInt64Array
  | BigUint64Array;

export interface UniformJSON {
  /** `int`, `float`, `float32`, `bigint`, `char`, `duration`, or the name of a typed array. */
  kind: string;
  low: unknown;
  high: unknown;
  inclusive: boolean;
}

/** A uniform distribution over a range. As a strategy it has no edge bias, and shrinks toward zero. */
export interface UniformRange<T> extends Strategy<T> {
  /** Draws one value from `random`. */
  sample(random: Random): T;
  sample(count?: number, options?: SampleOptions): T[];
  /** Draws a string of `length` characters. */
  sampleString(this: UniformRange<string>, random: Random, length: number): string;
  /** Whether both ranges contain the same values. */
  equals(other: UniformRange<unknown>): boolean;
  toJSON(): UniformJSON;
}

/** The constructors of ranges. Each throws `RangeError` for an empty range, or a bound or width that is not finite. */
export interface UniformRanges {
  int(low: number, high: number, options?: RangeOptions): UniformRange<number>;
  float(low: number, high: number, options?: FloatRangeOptions): UniformRange<number>;
  bigint(low: bigint, high: bigint, options?: RangeOptions): UniformRange<bigint>;
  /** Code points, without the surrogates. */
  char(low: string, high: string, options?: RangeOptions): UniformRange<string>;
  duration(low: Duration, high: Duration, options?: RangeOptions): UniformRange<Duration>;
  /** Typed arrays in which each position has its own range. */
  lanes<T extends Lanes>(low: T, high: T, options?: RangeOptions): UniformRange<T>;
  /** Restores a range from the result of `toJSON`, as an object or as JSON text. */
  fromJSON<T = unknown>(json: UniformJSON | string): UniformRange<T>;
}
