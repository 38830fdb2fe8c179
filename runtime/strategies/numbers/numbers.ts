/** Turns a number's constraints into a range and a step, so that no generated value has to be filtered out. */
import { Misfit } from "../../choices/fitting.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import type { BigIntSchema, NumberSchema, Range } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { Reshaped } from "../basic/reshaped.js";
import { BigInts } from "./bigints.js";
import { Floats } from "./floats.js";
import { Grid, magnitude } from "./grid.js";
import { Integers } from "./integers.js";
import { ordinaryNumbers, type Ordinary } from "./ordinary.js";

const SAFE = Number.MAX_SAFE_INTEGER;
/** The greatest magnitude of a bigint whose type sets no bound. */
const BIGINT_REACH = 2n ** 2048n;

function ordinaryIn({ min, max, above, below }: Range<number | bigint>): Ordinary | undefined {
  return ordinaryNumbers(min ?? above, max ?? below);
}

function safeGrid(
  { min, max, above, below, step = 1, offset = 0, nonZero }: Omit<NumberSchema, "kind">,
  reach: number,
): Grid {
  const least = Math.max(-reach, Math.ceil(min ?? -reach), Math.floor(above ?? -Infinity) + 1);
  const most = Math.min(reach, Math.floor(max ?? reach), Math.ceil(below ?? Infinity) - 1);
  if (least > most) throw new Unsatisfiable("no integer fits its bounds");
  return new Grid({
    min: BigInt(least),
    max: BigInt(most),
    step: BigInt(step),
    offset: BigInt(offset),
    nonZero,
  });
}

/** Multiples of a fractional step, as exact decimals: 0.3 rather than `3 * 0.1`. The choice is the number of steps. */
export class Decimals extends Reshaped<number, number> {
  constructor(
    counts: Integers,
    private readonly step: number,
    readonly toValue: (count: number) => number,
  ) {
    super(counts, toValue, (value) => {
      const count = this.toCount(value);
      if (counts.has(count)) return count;
      const { min, max } = counts.domain;
      throw new Misfit(value, `a multiple of ${step} from ${toValue(min)} to ${toValue(max)}`);
    });
  }

  /** Converts `value` to a number of steps. Returns NaN if it is not a multiple of the step. */
  toCount(value: unknown): number {
    const count = typeof value === "number" ? Math.round(value / this.step) + 0 : NaN;
    return this.toValue(count) === value ? count : NaN;
  }
}

function decimals(schema: Omit<NumberSchema, "kind">, step: number): BaseStrategy<number> {
  const [mantissa, exponent] = step.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const places = digits.length - 1 - Number(exponent);
  const shift = (value: number, by: number): number => {
    const [front, power] = value.toExponential().split("e");
    return Number(`${front}e${Number(power) + by}`);
  };
  const inSteps = (bound?: number): number | undefined =>
    bound === undefined || !Number.isFinite(bound) ? bound : shift(bound, places) / Number(digits);
  const range = {
    min: inSteps(schema.min),
    max: inSteps(schema.max),
    above: inSteps(schema.above),
    below: inSteps(schema.below),
  };
  // Limits the count to the digits that survive rounding: fifteen in a double, and six in a 32-bit float.
  const reach = Math.max(1, Math.floor((schema.bits === 32 ? 1e6 : 1e15) / Number(digits)));
  const counts = new Integers(safeGrid({ ...range, nonZero: schema.nonZero }, reach));
  const round = schema.bits === 32 ? Math.fround : Number;
  const toValue = (count: number): number => round(Number(`${count * Number(digits)}e${-places}`));
  const ordinary = ordinaryIn(schema);
  counts.ordinary = ordinary && { min: ordinary.min / step, max: ordinary.max / step, smallest: 0 };
  return new Decimals(counts, step, toValue);
}

/** Throws `Unsatisfiable` if no number fits. */
export function numbers(schema: Omit<NumberSchema, "kind">): BaseStrategy<number> {
  const { step, bits } = schema;
  if (step !== undefined && !Number.isInteger(step)) return decimals(schema, step);
  const leaf =
    step === undefined ? new Floats(schema) : new Integers(safeGrid(schema, bits === 32 ? 2 ** 24 : SAFE));
  leaf.ordinary = ordinaryIn(schema);
  return leaf;
}

/** Throws `Unsatisfiable` if no bigint fits. */
export function bigints(schema: Omit<BigIntSchema, "kind">): BigInts {
  const bounds = [schema.min, schema.max, schema.above, schema.below, schema.step];
  const reach = bounds.reduce(
    (most: bigint, bound = 0n) => (magnitude(bound) < most ? most : magnitude(bound) * 2n),
    BIGINT_REACH,
  );
  const leaf = new BigInts(new Grid({ ...schema, min: schema.min ?? -reach, max: schema.max ?? reach }));
  leaf.ordinary = ordinaryIn(schema);
  return leaf;
}
