import { Suited } from "../../choices/dictionary.js";
import { hashChoice } from "../../choices/hash.js";
import { Leaf } from "../../choices/leaf.js";
import { Distribution } from "../../choices/mixtures.js";
import { fraction, weighted } from "../../choices/random.js";
import type { Source } from "../../choices/source.js";
import { notableIntegers } from "./notable.js";

export type Numeric = number | bigint;

/** Exact where either is a bigint and both are whole. */
function add(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number") return a + b;
  const isWhole = (value: Numeric): boolean => typeof value === "bigint" || Number.isInteger(value);
  return isWhole(a) && isWhole(b) ? BigInt(a) + BigInt(b) : Number(a) + Number(b);
}

/** What drawing needs to know of a domain. For bigints the numbers are the nearest there are. */
export interface NumberDomain {
  readonly min: number;
  readonly max: number;
  /** The simplest value. */
  readonly origin: number;
  /** The distance to a neighbour. For floats it is 1. */
  readonly step: number;
  /** The bit length of the number of steps from one end to the other. */
  readonly bits: number;
}

const POWERS_OF_TWO = Array.from({ length: 56 }, (_, exponent) => 2 ** exponent);

/** A way to make one number from another: `factor` times it, plus so many `steps`. */
interface Variation {
  readonly factor: number;
  readonly steps: number;
}

function variations(...shares: [weight: number, factor: number, steps: number][]): Variation[] {
  return shares.flatMap(([weight, factor, steps]) => weighted([weight, { factor, steps }]));
}

// prettier-ignore
const OF_EARLIER = variations(
  [12, 1, 0], [13, 1, 1], [13, 1, -1], [12, -1, 0], [2, -1, -1], [2, 2, 0], [2, 1, 2], [1, 1, -2], [1, 1, 5], [1, 3, 0], [1, 10, 0], [1, 0.5, 0],
);
/** The fractions give places inside a range that two literals may mark. */
// prettier-ignore
const OF_LITERAL = variations(
  [30, 1, 0], [12, 1, 1], [12, 1, -1], [2, -1, 0], [2, 2, 0], [1, 3, 0], [1, 10, 0], [1, 0.3, 0], [1, 0.7, 0], [1, 0.9, 0], [1, 1.2, 0],
);

/** The one way in which a number is drawn, whether it is an integer, a bigint, a float or a date. */
export abstract class NumberLeaf<T extends Numeric> extends Leaf<T> {
  abstract readonly domain: NumberDomain;
  /** The least value first, and the greatest second. */
  protected abstract readonly edges: readonly T[];
  private notables: T[] | undefined = undefined;

  protected abstract uniform(source: Source): T;
  /** The member at or next to `value`, if the domain reaches that far. */
  protected abstract snap(value: Numeric): T | undefined;
  protected abstract isEdge(value: T): boolean;

  random(source: Source): T {
    const distribution = source.distribution();
    const value =
      distribution === Distribution.Edge ? source.pickEdge(this.edges) : this.ordinary(source, distribution);
    return source.history.numbers.add(value);
  }

  /** Long lists of numbers are common, and with no tree to record they need none of the steps around `random`. */
  override generateMany(source: Source, count: number): T[] {
    if (source.recording) return super.generateMany(source, count);
    const values = new Array<T>(count);
    const { tally } = source;
    for (let at = 0; at < count; at++) {
      values[at] = this.random(source);
      tally.hash = hashChoice(tally.hash, values[at]);
    }
    return values;
  }

  private ordinary(source: Source, distribution: Distribution): T {
    const proposal = distribution === Distribution.Uniform ? undefined : this.propose(source, distribution);
    const value = proposal === undefined ? undefined : this.snap(proposal);
    if (value === undefined) return this.uniform(source);
    // The schedule alone decides how many edges are new to a case.
    const mayBeEdge = distribution === Distribution.Repeat || distribution === Distribution.Tiny;
    return mayBeEdge || !this.isEdge(value) ? value : this.uniform(source);
  }

  /** A number that may lie outside the domain. */
  protected propose(source: Source, distribution: Distribution): Numeric | undefined {
    const { origin, step } = this.domain;
    const { numbers } = source.history;
    switch (distribution) {
      case Distribution.LogUniform:
        return this.logUniform(source);
      case Distribution.Small:
        return this.count <= 64
          ? origin + source.below(4) * step
          : origin + this.outward(source) * (2 + source.below(11));
      case Distribution.Tiny:
        return origin + source.below(4) * (origin < this.domain.max ? step : -step);
      case Distribution.Literal:
        return this.literal(source) ?? this.notable(source);
      case Distribution.Notable:
        return this.notable(source);
      case Distribution.Repeat:
        return numbers.any(source);
      case Distribution.Related:
        // With nothing to relate to yet, most of these are better spent on notable values.
        if (numbers.count === 0) return source.chance(0.8) ? this.notable(source) : undefined;
        return this.related(numbers.any(source) as Numeric, source);
      case Distribution.Complement:
        return this.complement(source);
      default:
        return this.successor(source, distribution === Distribution.Rising ? step : -step);
    }
  }

  /** One step away from the origin, to a side that the domain has. */
  protected outward(source: Source): number {
    const { min, max, origin, step } = this.domain;
    return step * (origin >= max ? -1 : origin <= min ? 1 : source.sign());
  }

  /** A number of steps whose order of magnitude is even. */
  protected distance(source: Source): Numeric {
    return source.below(POWERS_OF_TWO[2 + (source.below(Math.min(this.domain.bits, 53) - 1) | 0)]);
  }

  protected logUniform(source: Source): Numeric | undefined {
    // A narrow domain is covered best evenly.
    return this.count <= 64 ? undefined : add(this.domain.origin, this.stride(source, this.outward(source)));
  }

  private stride(source: Source, step: number): Numeric {
    const distance = this.distance(source);
    return typeof distance === "bigint" ? distance * BigInt(step) : distance * step;
  }

  /** Those of `values` that are members, and no edges. */
  protected members(values: readonly Numeric[]): T[] {
    const snapped = values.flatMap((value) => this.snap(value) ?? []);
    return [...new Set(snapped)].filter((value) => !this.isEdge(value));
  }

  protected notable(source: Source): Numeric | undefined {
    const notables = (this.notables ??= this.members(notableIntegers()));
    if (notables.length === 0) return undefined;
    return source.chance(0.92)
      ? source.inTurn(notables)
      : Number(source.pick(notables)) * source.pick([1, 3, 5, 7]);
  }

  private readonly literals = new Suited<Numeric>(({ numbers = [], bigints = [] }) =>
    [...numbers, ...bigints].filter((value) => value >= this.domain.min - 1 && value <= this.domain.max + 1),
  );

  private literal(source: Source): Numeric | undefined {
    const literal = this.literals.pick(source);
    return literal === undefined || source.traits.mixture.exactLiterals
      ? literal
      : this.varied(literal, OF_LITERAL, source);
  }

  private varied(value: Numeric, options: readonly Variation[], source: Source): Numeric {
    const { factor, steps } = source.pick(options);
    const isExact = typeof value === "bigint" && Number.isInteger(factor);
    return this.stepped(isExact ? value * BigInt(factor) : Number(value) * factor, steps, source);
  }

  protected stepped(value: Numeric, steps: number, _source: Source): Numeric {
    return add(value, steps * this.domain.step);
  }

  private related(earlier: Numeric, source: Source): Numeric {
    if (source.chance(0.95)) return this.varied(earlier, OF_EARLIER, source);
    // As far from it as a literal says, or as far from the top as it is from zero.
    return source.chance(0.5) ? add(earlier, this.literals.pick(source) ?? 0) : add(this.edges[1], -earlier);
  }

  /** Distances of every order of magnitude are tried, since the scale of a `target` is unknown. */
  override nearby(value: T, source: Source): Numeric {
    const moved = source.chance(0.5)
      ? add(value, this.stride(source, source.sign() * this.domain.step))
      : this.related(value, source);
    const snapped = this.snap(moved);
    return snapped === undefined || snapped === value ? this.stepped(value, source.sign(), source) : snapped;
  }

  /** What brings the last number up to a literal or to the domain's limit, or is the sum of the last two. */
  private complement(source: Source): Numeric {
    const { numbers } = source.history;
    const limit = Math.min(this.domain.max, 2 ** 53);
    const total = Number((source.chance(0.8) && this.literals.pick(source)) || limit);
    const last = Number(numbers.latest());
    if (numbers.count % 3 === 2 && source.chance(0.5))
      return add(numbers.latest() as Numeric, numbers.latest(1) as Numeric);
    if (last / total > 0 && last / total < 1 && source.chance(0.9))
      return total - last + (source.chance(0.25) ? this.domain.step : 0);
    return Math.floor((total / 2) * fraction(source));
  }

  /** The next of a rising or falling sequence. About 250 wide gaps span the domain. */
  private successor(source: Source, step: number): Numeric | undefined {
    const last = source.history.numbers.latest();
    if (last === undefined) return this.logUniform(source);
    const { gaps } = source.traits;
    const widest = POWERS_OF_TWO[Math.max(1, Math.min(this.domain.bits, 32) - 7)];
    return add(
      last,
      step * (gaps === "adjacent" ? 1 : gaps === "tied" ? source.below(4) : 1 + source.below(widest)),
    );
  }
}
