import type { Rank } from "../../choices/leaf.js";
import { fraction } from "../../propose/random.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import type { NumberSchema } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { NOTABLE_FRACTIONS } from "./notable.js";
import { NumberLeaf, type NumberDomain, type Numeric } from "./number-leaf.js";

const FORMATS = {
  32: { largest: 3.4028234663852886e38, subnormal: 2 ** -149, normal: 2 ** -126, epsilon: 2 ** -23 },
  64: { largest: Number.MAX_VALUE, subnormal: Number.MIN_VALUE, normal: 2 ** -1022, epsilon: Number.EPSILON },
};
const DECIMAL_SCALES = [1, 1, 10, 100, 100, 1000, 2, 4];
const ODDS = {
  /** The chance that `stepped` moves to the adjacent float when it is asked to add or subtract 1. */
  nextFloat: 0.2,
  /** The chance that a whole number moves by a whole distance, and a fraction by a fraction. */
  sameKind: 0.7,
  /** The chance that a draw from a very wide range has an everyday magnitude, from 2^-8 to 2^32. */
  everyday: 0.8,
};

const view = new DataView(new ArrayBuffer(8));

/** Returns the float of `bits` bits that is adjacent to `value`: above it if `direction` is 1, below it if -1. */
export function nextFloat(value: number, direction: 1 | -1, bits: 32 | 64): number {
  if (value === 0) return direction * FORMATS[bits].subnormal;
  const outward = value > 0 === direction > 0 ? 1 : -1;
  if (bits === 32) {
    view.setFloat32(0, value);
    view.setInt32(0, view.getInt32(0) + outward);
    return view.getFloat32(0);
  }
  view.setFloat64(0, value);
  view.setBigInt64(0, view.getBigInt64(0) + BigInt(outward));
  return view.getFloat64(0);
}

/** A magnitude as `digits` times ten to the `exponent`. */
export interface Decimal {
  digits: bigint;
  exponent: number;
}

export class Floats extends NumberLeaf<number> {
  /** The finite limits. */
  readonly min: number;
  readonly max: number;
  readonly width: 32 | 64;
  readonly domain: NumberDomain;
  protected readonly edges: number[];
  private readonly nonFinite: number[] = [];
  private readonly zeros: number[];
  private fractions: number[] | undefined = undefined;
  /** True if the limits are close enough together for a uniform draw to be useful. */
  private readonly narrow: boolean;

  /** Throws `Unsatisfiable` if no float fits. */
  constructor(schema: Omit<NumberSchema, "kind">) {
    super();
    const width = (this.width = schema.bits ?? 64);
    const { largest, subnormal, normal, epsilon } = FORMATS[width];
    const inward = (bound: number | undefined, strict: boolean, direction: 1 | -1): number => {
      if (bound === undefined || direction * bound < -largest) return -direction * largest;
      const rounded = this.round(bound);
      return direction * rounded < direction * bound || (strict && rounded === bound)
        ? nextFloat(rounded, direction, width)
        : rounded;
    };
    let min = Math.max(inward(schema.min, false, 1), inward(schema.above, true, 1));
    let max = Math.min(inward(schema.max, false, -1), inward(schema.below, true, -1));
    if (schema.nonZero && min === 0) min = subnormal;
    if (schema.nonZero && max === 0) max = -subnormal;
    if (!(min <= max && min < Infinity && max > -Infinity))
      throw new Unsatisfiable("no number fits its bounds");
    this.min = min + 0;
    this.max = max + 0;
    this.zeros =
      schema.nonZero || min > 0 || max < 0 ? [] : min < 0 && !schema.noNegativeZero ? [0, -0] : [0];
    if (schema.nonFinite) {
      const openAbove = (schema.max ?? Infinity) === Infinity && schema.below === undefined;
      const openBelow = (schema.min ?? -Infinity) === -Infinity && schema.above === undefined;
      if (openAbove) this.nonFinite.push(Infinity);
      if (openBelow) this.nonFinite.push(-Infinity);
      if (openAbove && openBelow && !schema.nonZero && !schema.noNaN) this.nonFinite.push(NaN);
    }
    this.narrow = max - min < 1e15;
    if (min === max) this.count = 1 + this.nonFinite.length;
    const neighbours = [
      nextFloat(min, 1, width),
      nextFloat(max, -1, width),
      nextFloat(1, -1, width),
      nextFloat(1, 1, width),
    ];
    const tiny = [subnormal, -subnormal, normal, epsilon, -epsilon];
    // A run tries the edges in this order. The zeros and NaN break the most programs, so they are listed repeatedly.
    const potent = [...this.zeros, ...this.nonFinite.filter(Number.isNaN)];
    const special = [0, NaN, Infinity, -0, -Infinity, 1, -1];
    const others = [...special, ...tiny, ...neighbours, ...potent, ...potent, NaN, NaN];
    this.edges = [this.min, this.max, ...others.filter((edge) => this.has(edge))];
    const bits = Math.max(1, Math.min(64, Math.ceil(Math.log2(max - min + 1))));
    this.domain = { min, max, origin: this.findOrigin(), step: 1, bits };
  }

  round(value: number): number {
    return this.width === 32 ? Math.fround(value) : value;
  }

  has(value: unknown): value is number {
    if (typeof value !== "number") return false;
    if (value === 0) return this.zeros.length > (1 / value > 0 ? 0 : 1);
    return value >= this.min && value <= this.max
      ? this.round(value) === value
      : this.nonFinite.includes(value);
  }

  /** The shortest decimal that rounds to the magnitude of a finite `value`. */
  decimal(value: number): Decimal {
    const size = Math.abs(value);
    let text = size.toExponential();
    for (let places = 0; this.width === 32 && places < 9; places++) {
      if (Math.fround(Number((text = size.toExponential(places)))) === size) break;
    }
    const [mantissa, exponent] = text.split("e");
    const digits = mantissa.replace(".", "");
    return { digits: BigInt(digits), exponent: Number(exponent) - digits.length + 1 };
  }

  /** Fewer decimal places are simpler, then a smaller magnitude. Above 2^53, fewer significant digits are simpler. */
  rank(value: number): Rank {
    const negative = value < 0 || Object.is(value, -0) ? 1 : 0;
    if (!Number.isFinite(value)) return [Number.isNaN(value) ? 3 : 2, 0, 0, negative];
    const { digits, exponent } = this.decimal(value);
    const size = Math.abs(value);
    return size > Number.MAX_SAFE_INTEGER
      ? [1, String(digits).length, size, negative]
      : [0, Math.max(0, -exponent), size, negative];
  }

  private findOrigin(): number {
    const sign = this.max <= 0 ? -1 : 1;
    const nearest = Math.max(0, sign > 0 ? this.min : -this.max);
    const { digits, exponent } = this.decimal(nearest);
    const coarsest = nearest > Number.MAX_SAFE_INTEGER ? exponent + String(digits).length - 1 : 0;
    for (let place = coarsest; place > exponent || (nearest === 0 && place > -325); place--) {
      const rounded = nearest === 0 ? 1n : digits / 10n ** BigInt(place - exponent) + 1n;
      const value = [0, sign * this.round(Number(`${rounded}e${place}`))].find((candidate) =>
        this.has(candidate),
      );
      if (value !== undefined) return value;
    }
    return sign * nearest;
  }

  simplest(): number {
    return this.domain.origin;
  }

  override at(position: number): number {
    return [this.min, ...this.nonFinite][position];
  }

  override nearest(choice: Choice): number {
    if (this.has(choice)) return choice;
    const value = this.round(Math.min(this.max, Math.max(this.min, Number(choice))));
    return this.has(value) ? value : this.simplest();
  }

  describe(): string {
    return `a ${this.width}-bit float from ${this.min} to ${this.max}`;
  }

  protected snap(value: Numeric): number | undefined {
    const rounded = this.round(Number(value));
    return this.has(rounded) ? rounded : undefined;
  }

  protected isEdge(value: number): boolean {
    return !(value > this.min && value < this.max) || value === 0 || Math.abs(value) === 1;
  }

  /** Whole numbers, and decimals of a few places. */
  protected override logUniform(source: Source): Numeric {
    const scale = source.pick(DECIMAL_SCALES);
    if (this.narrow) return Math.round(this.uniform(source) * scale) / scale;
    return (this.outward(source) * source.below(4 * 2 ** source.below(31))) / scale;
  }

  protected override notable(source: Source): Numeric | undefined {
    this.fractions ??= this.members(NOTABLE_FRACTIONS);
    return this.fractions.length > 0 && source.coin() ? source.inTurn(this.fractions) : super.notable(source);
  }

  protected override stepped(value: Numeric, steps: number, source: Source): Numeric {
    const rounded = this.round(Number(value));
    const isNext = Math.abs(steps) === 1 && Number.isFinite(rounded) && source.chance(ODDS.nextFloat);
    return isNext ? nextFloat(rounded, steps as 1 | -1, this.width) : Number(value) + steps;
  }

  /** Unlike an integer, a float can also move by a fractional distance. */
  override nearby(value: number, source: Source): Numeric {
    if (source.chance(Number.isInteger(value) ? ODDS.sameKind : 1 - ODDS.sameKind))
      return super.nearby(value, source);
    const scale = source.coin() ? Math.abs(value) : Math.min(this.max - this.min, 2 ** 16);
    return value + source.sign() * scale * 2 ** (1 - 24 * fraction(source));
  }

  protected uniform(source: Source): number {
    if (!this.narrow) {
      // A uniform draw would nearly always be astronomical, so this draws an exponent, usually an everyday one.
      const widest = this.width === 32 ? 130 : source.pick([160, 1040]);
      const exponent = source.chance(ODDS.everyday)
        ? source.below(40) - 8
        : source.below(2 * widest) - widest;
      const signed = this.outward(source) * (1 + fraction(source)) * 2 ** exponent;
      const value = this.round(this.has(this.round(signed)) ? signed : this.simplest() + signed);
      if (value > this.min && value < this.max && value !== 0) return value;
    }
    const share = fraction(source);
    return this.nearest(this.round(this.min * (1 - share) + this.max * share));
  }
}
