import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { expect, test } from "vitest";
import { reseed, seededRandom } from "../../../runtime/choices/random.js";

const take = (random: { next(): number }) => Array.from({ length: 8 }, () => random.next());

// It writes pure-rand's own fields, so a release that renamed them would leave every generator at zero.
test("reseeding sets the whole of pure-rand's state", () => {
  const used = xoroshiro128plusFromState([1, 2, 3, 4]);
  reseed(used, 7, 9);
  expect(used.getState().filter((word) => word >= 0 && word <= 4)).toEqual([]);
  expect(take(used)).toEqual(take(seededRandom(7, 9)));
});

test("neighbouring seeds and streams give unrelated first outputs", () => {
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
