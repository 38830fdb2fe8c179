import { entropy } from "../platform.js";
import type { Random } from "../types/random.js";

export const TWO_32 = 2 ** 32;

/** Spreads every bit of `value` over all 32. */
export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
  return value ^ (value >>> 15);
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mix(hash + text.charCodeAt(at));
  return hash;
}

/**
 * The random number generator behind a case's choices, with helpers for common draws. It uses SplitMix, a hashed
 * counter, since each case needs only a short stream and seeding has to be cheap.
 */
export class Rng implements Random {
  private counter = 0;
  private increment = 1;

  reseed(seed: number, stream: number): this {
    this.counter = mix(mix(seed ^ 0x7f4a7c15) + stream);
    this.increment = mix(this.counter ^ seed ^ 0x3c6ef372) | 0x40000001;
    return this;
  }

  next(): number {
    // `mix` is inlined by hand, since a short run is over before the engine would inline the call.
    let value = (this.counter = (this.counter + this.increment) | 0);
    value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
    value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
    return value ^ (value >>> 15);
  }

  /** From 0 to `count` - 1. Biased by at most `count` / 2^32. */
  below(count: number): number {
    return Math.floor((this.next() >>> 0) * count * 2 ** -32);
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[((this.next() >>> 0) * items.length * 2 ** -32) | 0];
  }

  chance(probability: number): boolean {
    return probability > 0 && this.next() >>> 0 < probability * 2 ** 32;
  }

  coin(): boolean {
    return this.next() < 0;
  }

  sign(): 1 | -1 {
    return ((this.next() >> 31) | 1) as 1 | -1;
  }
}

/** A fixed shuffle of the numbers from 0 to `count` - 1. Consecutive values of `turn` tend to land far apart. */
export function scattered(turn: number, count: number): number {
  const prime = 2654435761;
  return (turn * prime) % count;
}

/** Parses a seed into 32 bits, or picks a random one for `undefined`. `name` labels the seed in the error. */
export function parseSeed(seed: unknown, name: string): number {
  if (seed === undefined) return (entropy() * TWO_32) >>> 0;
  if (typeof seed === "string" && /^(0x)?[0-9a-f]{1,8}$/i.test(seed)) return parseInt(seed, 16);
  if (typeof seed === "number" && Number.isSafeInteger(seed))
    return (seed ^ mix(Math.floor(seed / TWO_32))) >>> 0;
  throw new TypeError(
    `${name} must be a whole number, or up to 8 hex digits as a report prints, not "${String(seed)}".`,
  );
}

export function hex32(value: number): string {
  return (value >>> 0).toString(16).padStart(8, "0");
}

/** From 0 up to but not including 1, with 53 random bits. */
export function fraction(random: Random): number {
  return (random.next() >>> 5) * 2 ** -27 + (random.next() >>> 6) * 2 ** -53;
}

export function randomBits(random: Random, bits: number): bigint {
  let value = 0n;
  for (let filled = 0; filled < bits; filled += 32) value = (value << 32n) | BigInt(random.next() >>> 0);
  return BigInt.asUintN(bits, value);
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;
}

/** An exactly uniform bigint from 0 to `most`, inclusive. `bits` must be `bitLength(most)`. */
export function bigUpTo(random: Random, most: bigint, bits: number): bigint {
  for (;;) {
    const value = randomBits(random, bits);
    if (value <= most) return value;
  }
}
