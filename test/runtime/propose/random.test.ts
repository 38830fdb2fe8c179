import { expect, test } from "vitest";
import { Rng } from "../../../runtime/propose/random.js";
import { seededRandom } from "../../../runtime/extensions/uniform/generator.js";

test.each([
  ["pure-rand", seededRandom],
  ["rng", (seed: number, stream: number) => new Rng().reseed(seed, stream)],
])("neighbouring seeds and streams of %s give unrelated first outputs", (_, seededRandom) => {
  const ones = Array<number>(32).fill(0);
  for (let seed = 0; seed < 64; seed++) {
    for (let stream = 0; stream < 64; stream++) {
      const changed =
        seededRandom(seed, stream).next() ^ seededRandom(seed + (stream & 1), stream | 1).next();
      for (let bit = 0; bit < 32; bit++) ones[bit] += (changed >>> bit) & 1;
    }
  }
  expect(ones.filter((count) => Math.abs(count - 2048) > 160)).toEqual([]);
});
