/** Numbers that programs get wrong. The most troublesome come first, since a run takes them in order. */

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, at) => from + at);
const powersOf = (base: bigint, exponents: number[]): bigint[] =>
  exponents.map((exponent) => base ** BigInt(exponent));
const signed = (values: bigint[]): bigint[] => values.flatMap((value) => [value, -value]);

/** The limits of signed and unsigned integers of each width in `bits`, and the values just past those limits. */
function wordLimits(bits: number[]): bigint[] {
  return powersOf(2n, bits).flatMap((power) => [power, power - 1n, -power, -power - 1n, power + 1n]);
}

let integers: readonly bigint[] | undefined;

/** Builds the list at the first call, which keeps importing this module fast. */
export function notableIntegers(): readonly bigint[] {
  const tens = (): bigint[] => powersOf(10n, range(1, 22));
  return (integers ??= [
    ...new Set([
      ...wordLimits([7, 8, 15, 16, 31, 32, 53, 63, 64]),
      ...signed(powersOf(2n, range(1, 64))),
      ...tens().flatMap((power) => [power, power - 1n]),
      ...[12n, 24n, 60n, 360n, 365n, 3600n, 86_400n],
      ...wordLimits([...range(2, 64), 127, 128, 255, 256, 512, 1023, 1024]),
      ...tens().flatMap((power) => [-power, power + 1n, 1n - power, 5n * power]),
    ]),
  ]);
}

/** Notable floats, grouped by kind. Half of a float's notable draws use these, and the others use `notableIntegers`. */
const FRACTIONS = [
  // Halves, which round one way or the other.
  [0.5, 1.5, 2.5, -0.5, -1.5, -2.5, 10.5, 1001.5, 0.49999999999999994, 0.25],
  // Decimals that are inexact in binary, so their sums have rounding errors.
  [0.1, 0.2, 0.3, 0.1 + 0.2, 0.7, 1.1, 1 / 3, 0.07, 4.35, 19.99, -0.1, 0.29, 8.2],
  // Where printing turns to exponents, and where squares overflow.
  [1e21, 1e-7, 1e-6, -1e21, -1e-7, 1.5e22, 2.5e-8, 1e155, 1e-163, 1e308, -1e308, 1e100, -1e100],
  // Decimals that carry when they are rounded.
  [
    0.995, 9.995, 99.95, 999.9999, 0.9999999, 1.005, 59.9999, 1023.999, 999_999.5, -0.999, -9.95, 0.0995,
    -0.004,
  ],
  // A few units in the last place from 1.
  [
    1 - 2 ** -53,
    1 + 2 ** -52,
    1 - 2 ** -52,
    1 + 2 ** -51,
    -1 + 2 ** -53,
    -1 - 2 ** -52,
    1 - 2 ** -24,
    1 + 2 ** -23,
  ],
];

/** The groups of `FRACTIONS`, interleaved: the first of each kind, then the second of each, and so on. */
export const NOTABLE_FRACTIONS: readonly number[] = range(0, 12).flatMap((at) =>
  FRACTIONS.flatMap((kind) => kind[at] ?? []),
);
