import type * as Xoroshiro from "pure-rand/generator/xoroshiro128plus";
import { mix, parseSeed } from "../../propose/random.js";
import type { Random } from "../../types/random.js";

/** Makes a generator with a hashed state, since pure-rand's own seeding leaves the first outputs close to the seed. */
export function seededRandom(seed: number, stream: number): Random {
  // Loaded lazily, since properties use their own generator and never need pure-rand.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { xoroshiro128plusFromState } = require("pure-rand/generator/xoroshiro128plus") as typeof Xoroshiro;
  const a = (seed + Math.imul(stream, 0x9e3779b9)) | 0;
  const b = (Math.imul(seed, 0x85ebca6b) + stream) | 0;
  return xoroshiro128plusFromState([
    mix(a ^ 0x7f4a7c15),
    mix(b ^ 0x3c6ef372),
    b | 1,
    mix(a ^ (b << 13) ^ (b >>> 19)),
  ]);
}

/** A generator for `Uniform`. Equal seeds give equal streams. */
export function createRandom(seed?: number | string): Random {
  return seededRandom(parseSeed(seed, "The seed"), 0);
}
