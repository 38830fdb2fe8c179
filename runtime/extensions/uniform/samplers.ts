/** Exactly uniform draws from a range. Each sampler does its set-up once, in its constructor. */
import { bigUpTo, bitLength, fraction, TWO_32 } from "../../propose/random.js";
import type { Random } from "../../types/random.js";
import type { Alphabet } from "../../strategies/text/alphabet.js";

export interface Sampler<T> {
  next(random: Random): T;
}

/** Samples a range of up to 2^32 integers. It splits the 32-bit values into equal buckets and redraws leftovers. */
class NarrowIntegers implements Sampler<number> {
  private readonly bucket: number;

  constructor(
    private readonly low: number,
    private readonly count: number,
  ) {
    this.bucket = Math.floor(TWO_32 / count);
  }

  next(random: Random): number {
    for (;;) {
      const position = Math.floor((random.next() >>> 0) / this.bucket);
      if (position < this.count) return this.low + position;
    }
  }
}

/** Samples a range of over 2^32 integers. The offset from `low` is two 32-bit words, since it can exceed 2^53. */
class WideIntegers implements Sampler<number> {
  private readonly upper: NarrowIntegers;
  private readonly lastUpper: number;
  private readonly lastLower: number;

  constructor(
    private readonly low: number,
    high: number,
  ) {
    const last = BigInt(high) - BigInt(low);
    this.lastUpper = Number(last >> 32n);
    this.lastLower = Number(last & 0xffffffffn);
    this.upper = new NarrowIntegers(0, this.lastUpper + 1);
  }

  next(random: Random): number {
    for (;;) {
      const upper = this.upper.next(random);
      const lower = random.next() >>> 0;
      if (upper < this.lastUpper || lower <= this.lastLower) return this.low + upper * TWO_32 + lower;
    }
  }
}

export function integerSampler(low: number, high: number): Sampler<number> {
  return high - low < TWO_32 ? new NarrowIntegers(low, high - low + 1) : new WideIntegers(low, high);
}

export class BigIntSampler implements Sampler<bigint> {
  private readonly last: bigint;
  private readonly bits: number;

  constructor(
    private readonly low: bigint,
    high: bigint,
  ) {
    this.last = high - low;
    this.bits = bitLength(this.last);
  }

  next(random: Random): bigint {
    return this.low + bigUpTo(random, this.last, this.bits);
  }
}

/** Samples floats from `low` up to `low + width`, and redraws any that rounding pushes past `last`. */
export class FloatSampler implements Sampler<number> {
  constructor(
    private readonly low: number,
    private readonly width: number,
    private readonly last: number,
    private readonly single: boolean,
  ) {}

  next(random: Random): number {
    const value = this.low + fraction(random) * this.width;
    const rounded = this.single ? Math.fround(value) : value;
    return rounded <= this.last ? rounded + 0 : this.next(random);
  }
}

export function characterSampler(alphabet: Alphabet): Sampler<string> {
  const positions = integerSampler(0, alphabet.size - 1);
  return { next: (random) => alphabet.at(positions.next(random)) };
}
