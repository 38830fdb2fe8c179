/** Intersects constraints, whether they come from wrappers, tags, parameters or a library's schema. */
import type { Range, Sized } from "../schema.js";
import type { SizeBounds } from "../types/strategy.js";
import { sizeBounds, Unsatisfiable } from "./arguments.js";

type Numeric = number | bigint;
type Spacing<N> = Pick<Range<N>, "step" | "offset">;

export function greater<N extends Numeric>(a: N | undefined, b: N | undefined): N | undefined {
  return a === undefined || (b !== undefined && b > a) ? b : a;
}

export function lesser<N extends Numeric>(a: N | undefined, b: N | undefined): N | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}

/** A decimal with more digits than this is assumed to be computed, like `1 / 3`, and not written as a literal. */
const MOST_WRITTEN_DIGITS = 15;

type Fraction = [top: bigint, bottom: bigint];

/** The first convergent of the continued fraction of `exact` that equals `value` within rounding error. */
function simplestNear(value: number, exact: Fraction): Fraction {
  let [top, bottom, earlierTop, earlierBottom] = [1n, 0n, 0n, 1n];
  const isNear = (): boolean => Math.abs(Number(top) / Number(bottom) - value) <= 4 * Number.EPSILON * value;
  for (let [a, b] = exact; b !== 0n && !isNear(); [a, b] = [b, a % b])
    [top, bottom, earlierTop, earlierBottom] = [
      (a / b) * top + earlierTop,
      (a / b) * bottom + earlierBottom,
      top,
      bottom,
    ];
  return [top, bottom];
}

/** Converts a step or an offset to the intended fraction: 0.1 is 1/10, and 0.3333333333333333 is 1/3. */
function fractionOf(value: Numeric): Fraction {
  const [mantissa, exponent = "0"] = String(value).split("e");
  const digits = BigInt(mantissa.replace(".", ""));
  const places = (mantissa.split(".")[1]?.length ?? 0) - Number(exponent);
  if (places <= 0) return [digits * 10n ** BigInt(-places), 1n];
  const exact: Fraction = [digits, 10n ** BigInt(places)];
  return String(digits).length > MOST_WRITTEN_DIGITS ? simplestNear(value as number, exact) : exact;
}

/** Puts `values` over the common denominator `perOne`: `[0.5, 0.2]` becomes `wholes` of `[5n, 2n]` over `10n`. */
function inOneUnit(values: readonly Numeric[]): { wholes: bigint[]; perOne: bigint } {
  const fractions = values.map(fractionOf);
  const perOne = fractions.reduce((all, [, bottom]) => (all / euclid(all, bottom).divisor) * bottom, 1n);
  return { wholes: fractions.map(([top, bottom]) => top * (perOne / bottom)), perOne };
}

/** The greatest common divisor of `a` and `b`, and a `factor` such that `a * factor` is that divisor modulo `b`. */
function euclid(a: bigint, b: bigint): { divisor: bigint; factor: bigint } {
  let [factor, next] = [1n, 0n];
  while (b !== 0n) [a, b, factor, next] = [b, a % b, next, factor - (a / b) * next];
  return { divisor: a, factor };
}

/** The absolute value of `step`, or `undefined` if it is missing or not finite. */
function stepOf<N extends Numeric>({ step }: Spacing<N>): N | undefined {
  if (step === undefined || (typeof step === "number" && !Number.isFinite(step))) return undefined;
  return step < 0 ? (-step as N) : step;
}

/** Combines two steps and offsets by the Chinese remainder theorem. Odd multiples of 3 have step 6 and offset 3. */
function bothSteps<N extends Numeric>(a: Spacing<N>, b: Spacing<N>): Spacing<N> {
  const [first, second] = [stepOf(a), stepOf(b)];
  if (first === undefined || second == 0) return { step: second, offset: b.offset };
  if (second === undefined || first == 0) return { step: first, offset: a.offset };
  const { wholes, perOne } = inOneUnit([first, a.offset ?? 0, second, b.offset ?? 0]);
  const [stepA, offsetA, stepB, offsetB] = wholes;
  const { divisor, factor } = euclid(stepA, stepB);
  if ((offsetB - offsetA) % divisor !== 0n)
    throw new Unsatisfiable(`no multiple of ${a.offset ? second : first} is odd`);
  const step = (stepA / divisor) * stepB;
  const offset = (((offsetA + stepA * factor * ((offsetB - offsetA) / divisor)) % step) + step) % step;
  // If either step is a bigint, the combined step is a whole number, so bigint division is exact.
  const isBig = typeof first === "bigint" || typeof second === "bigint";
  const scaled = (whole: bigint): N => (isBig ? whole / perOne : Number(whole) / Number(perOne)) as N;
  return { step: scaled(step), offset: offset === 0n ? undefined : scaled(offset) };
}

/** The range of the numbers that are in both. Throws `Unsatisfiable` if their steps never meet. */
export function bothRanges<N extends Numeric>(a: Range<N>, b: Range<N>): Range<N> {
  return {
    min: greater(a.min, b.min),
    max: lesser(a.max, b.max),
    above: greater(a.above, b.above),
    below: lesser(a.below, b.below),
    ...bothSteps(a, b),
    nonZero: a.nonZero || b.nonZero,
  };
}

export function bothSizes(a: Sized, b: Sized): Sized {
  return { minSize: greater(a.minSize, b.minSize), maxSize: lesser(a.maxSize, b.maxSize) };
}

/** The sizes that both `own` and the user's `size` allow. Throws `RangeError` if there are none. */
export function narrowSize(own: Sized, size?: SizeBounds): { min: number; max: number } {
  const { min, max } = sizeBounds(size);
  const { minSize, maxSize } = bothSizes(own, { minSize: min, maxSize: max });
  return sizeBounds(minSize, maxSize);
}

/** Converts a date's range, in whole milliseconds, to inclusive bounds. */
export function inclusiveTimes({ min, max, above, below }: Range<number>): { min?: number; max?: number } {
  return {
    min: greater(min, above === undefined ? undefined : above + 1),
    max: lesser(max, below === undefined ? undefined : below - 1),
  };
}
