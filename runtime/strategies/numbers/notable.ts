const POWERS_OF_TWO = Array.from({ length: 65 }, (_, exponent) => 2 ** exponent);
/** Where JavaScript's integers change their behaviour, and the round numbers that code is built on. */
const LANDMARKS = [
  2 ** 7,
  2 ** 8,
  2 ** 15,
  2 ** 16,
  2 ** 24,
  2 ** 31,
  2 ** 31,
  2 ** 32,
  2 ** 32,
  2 ** 53,
  2 ** 53,
  10,
  100,
  1000,
  60,
  360,
  3600,
];

export function repeated<T>(shares: [times: number, value: T][]): T[] {
  return shares.flatMap(([times, value]) => Array<T>(times).fill(value));
}

/** In ascending order, so that a domain's share of them is a prefix. */
const listNotable = (): Float64Array =>
  new Float64Array(
    [
      ...POWERS_OF_TWO.flatMap((power) => [
        power,
        power,
        power,
        power - 1,
        power + 1,
        ...[3, 5, 7, 11, 13].map((odd) => odd * power),
      ]),
      ...Array.from({ length: 20 }, (_, exponent) => 10 ** exponent).flatMap((power) => [
        ...repeated([
          [4, power],
          [2, power - 1],
          [2, power + 1],
        ]),
        ...[2, 3, 4, 5, 12, 19, 25, 36].map((factor) => factor * power),
      ]),
      ...LANDMARKS.flatMap((mark) =>
        repeated([
          [7, mark],
          [4, mark - 1],
          [4, mark + 1],
        ]),
      ),
    ].filter((value) => value > 1),
  ).sort();
/** Made at the first draw, which keeps the import quick. */
let bySign: [positive: Float64Array, negative: Float64Array] | undefined;

/** The numbers of a magnitude below `limit` that programs get wrong most often. The worse ones are there several times. */
export function notableNumbers(limit: number, isNegative: boolean): Float64Array {
  if (bySign === undefined) {
    const positive = listNotable();
    bySign = [positive, positive.map((value) => -value)];
  }
  let count = 0;
  for (let stride = 1024; stride > 0; stride >>= 1)
    if (bySign[0][count + stride - 1] < limit) count += stride;
  return bySign[isNegative ? 1 : 0].subarray(0, Math.max(1, count));
}
