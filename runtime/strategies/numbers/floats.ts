import { Leaf, type Rank } from "../../choices/leaf.js";
import { Distribution } from "../../choices/mixtures.js";
import { fraction } from "../../choices/random.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import type { NumberSchema } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { proposalsFor, type NumberProposals } from "./number-leaf.js";

const FORMATS = {
  32: { largest: 3.4028234663852886e38, subnormal: 2 ** -149, normal: 2 ** -126, epsilon: 2 ** -23 },
  64: { largest: Number.MAX_VALUE, subnormal: Number.MIN_VALUE, normal: 2 ** -1022, epsilon: Number.EPSILON },
};
/** By kind: halves, sums that do not come out even, where printing turns to exponents, and where integers give out. */
const AWKWARD = [
  [0.5, 0.5, 1.5, 2.5, 2.5, 10.5, 1001.5, 0.49999999999999994, 0.25],
  [0.1, 0.2, 0.3, 0.1 + 0.2, 0.7, 1.1, 1 / 3, 1.005, 0.07, 4.35, 19.99],
  [1e21, 1e21, 1e-7, 1e-7, 1e-6, 1.5e22, 2.5e-8, 1e155, 1e-163, 1e308],
  [
    2 ** 31 - 1,
    2 ** 31,
    2 ** 31,
    2 ** 31 + 1,
    2 ** 32 - 1,
    2 ** 32,
    2 ** 32,
    2 ** 53 - 1,
    2 ** 53,
    2 ** 53,
    2 ** 53 + 2,
  ],
];
const DECIMAL_SCALES = [1, 1, 10, 100, 100, 1000, 2, 4];

const view = new DataView(new ArrayBuffer(8));

/** The next float of `bits` bits after `value`, upward for a `direction` of 1. */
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

export class Floats extends Leaf<number> {
  /** The finite limits. */
  readonly min: number;
  readonly max: number;
  readonly step = 1;
  readonly bits: number;
  readonly width: 32 | 64;
  private readonly nonFinite: number[] = [];
  private readonly zeros: number[];
  private readonly edges: number[];
  readonly origin: number;
  private proposals: NumberProposals | undefined = undefined;
  /** Both limits are within a distance that is worth drawing from evenly. */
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
      if (openAbove && openBelow && !schema.nonZero) this.nonFinite.push(NaN);
    }
    this.bits = Math.max(1, Math.min(64, Math.ceil(Math.log2(Math.max(-min, max) + 1))));
    this.narrow = max - min < 1e15;
    if (min === max) this.count = 1 + this.nonFinite.length;
    const neighbours = [nextFloat(min, 1, width), nextFloat(max, -1, width)];
    const tiny = [subnormal, -subnormal, normal, epsilon, -epsilon];
    // The zeros and NaN break the most programs, so they come up more often than the other edges.
    const potent = [...this.zeros, ...this.nonFinite.filter(Number.isNaN)];
    const others = [
      ...neighbours,
      1,
      -1,
      ...tiny,
      ...this.nonFinite,
      ...potent,
      ...potent,
      ...potent,
      ...potent,
      ...potent.filter(Number.isNaN),
    ];
    this.edges = [this.min, this.max, ...others.filter((edge) => this.has(edge))];
    this.origin = this.findOrigin();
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

  /** Fewer decimal places are simpler, then a smaller magnitude. Past 2^53, fewer digits are. */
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
    return this.origin;
  }

  override at(position: number): number {
    return [this.min, ...this.nonFinite][position];
  }

  override nearest(choice: Choice): number {
    if (this.has(choice)) return choice;
    const value = this.round(Math.min(this.max, Math.max(this.min, Number(choice))));
    return this.has(value) ? value : this.origin;
  }

  describe(): string {
    return `a ${this.width}-bit float from ${this.min} to ${this.max}`;
  }

  random(source: Source): number {
    const roll = source.random.next();
    if (roll >>> 16 < source.edgeChance) return source.rememberNumber(source.edge(this.edges, roll));
    const way: Distribution = source.mood.ways[(roll >>> 2) & 31];
    // With nothing to relate to yet, half of these are better spent on notable values.
    const isAlone =
      source.numberCount === 0 &&
      way >= Distribution.Related &&
      way !== Distribution.Complement &&
      (roll & 0x4000) !== 0;
    const lacksLiterals = way === Distribution.Literal && source.literals?.hasNumbers !== true;
    const value = this.round(
      this.propose(source, isAlone || lacksLiterals ? Distribution.Notable : way, roll),
    );
    const inside = value > this.min && value < this.max && value !== 0 && value !== 1 && value !== -1;
    const repeated = way === Distribution.Repeat && source.numberCount > 0 && this.has(value);
    return source.rememberNumber(inside || repeated ? value : this.flat(source));
  }

  private propose(source: Source, way: Distribution, roll: number): number {
    const sign =
      this.max <= 0 || (roll & 128 && (way !== Distribution.Notable || roll & 0x8000) && this.min < 0)
        ? -1
        : 1;
    const scale = DECIMAL_SCALES[(roll >>> 8) & 7];
    if (way === Distribution.Flat) return NaN;
    if (way === Distribution.Small)
      return this.origin + (sign * (2 + source.below(11))) / (roll & 0x1800 ? 1 : scale);
    if (way === Distribution.Scaled) {
      return this.narrow
        ? Math.round(this.flat(source) * scale) / scale
        : (sign * source.below(4 * 2 ** source.below(31))) / scale;
    }
    if (way === Distribution.Notable && roll & 0x1800)
      return sign * source.pick(AWKWARD[(source.turn + source.numberCount + ((roll >>> 13) & 1)) & 3]);

    this.proposals = proposalsFor(source, this, this.proposals);
    const value = this.proposals.propose(source, way, source.random.next(), source.random.next());
    const nudged =
      (way === Distribution.Literal || way === Distribution.Related) &&
      (roll & 0x3800) === 0 &&
      Number.isFinite(value);
    return nudged ? nextFloat(this.round(value), roll & 128 ? 1 : -1, this.width) : value;
  }

  protected flat(source: Source): number {
    if (!this.narrow) {
      // Evenly drawn, nearly every value would be astronomical. Most get an everyday magnitude instead.
      const roll = source.random.next();
      const range = roll & 0x1c ? 40 : this.width === 32 ? 260 : 2080;
      const size =
        (1 + fraction(source.random)) * 2 ** (source.below(range) - (range === 40 ? 8 : range / 2));
      const signed = this.max <= 0 || (roll < 0 && this.min < 0) ? -size : size;
      const value = this.round(this.has(this.round(signed)) ? signed : this.origin + signed);
      if (value > this.min && value < this.max && value !== 0) return value;
    }
    const share = fraction(source.random);
    return this.nearest(this.round(this.min * (1 - share) + this.max * share));
  }
}
