import type { Select } from "../../choices/dictionary.js";
import { Leaf } from "../../choices/leaf.js";
import { Distribution } from "../../choices/mixtures.js";
import { fraction } from "../../choices/random.js";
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

/** Multiples of a number, and places inside a range that two literals may mark. */
const FACTORS = [2, 2, 3, 10, 0.5, 0.3, 0.7, 0.9, 1.2];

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
    return source.history.numbers.add(
      source.wantsEdge() ? source.pickEdge(this.edges) : this.ordinary(source),
    );
  }

  private ordinary(source: Source): T {
    const distribution = source.distribution();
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
        // With nothing to relate to yet, half of these are better spent on notable values.
        if (numbers.count === 0) return source.chance(0.6) ? this.notable(source) : undefined;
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
    return source.below(2 ** (2 + source.below(Math.min(this.domain.bits, 53) - 1)));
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
    if (source.chance(0.85)) return source.inTurn(notables);
    const value = source.pick(notables);
    return source.chance(0.5) ? value : Number(value) * source.pick([3, 5, 7]);
  }

  private readonly selectLiterals: Select<Numeric> = ({ numbers = [], bigints = [] }) =>
    [...numbers, ...bigints].filter((value) => value >= this.domain.min - 1 && value <= this.domain.max + 1);

  private literal(source: Source): Numeric | undefined {
    const literal = source.dictionary.literal(source, this.selectLiterals);
    if (literal === undefined || source.traits.mixture.exactLiterals || source.chance(0.5)) return literal;
    if (source.chance(0.7)) return this.neighbour(literal, source);
    return source.chance(0.2) ? -literal : Number(literal) * source.pick(FACTORS);
  }

  protected neighbour(value: Numeric, source: Source): Numeric {
    return add(value, source.sign() * this.domain.step);
  }

  private related(earlier: Numeric, source: Source): Numeric {
    const kind = source.below(16);
    if (kind < 3) return earlier;
    if (kind < 10) return this.neighbour(earlier, source);
    if (kind < 13) return this.domain.min < 0 ? -earlier : add(this.edges[1], -earlier);
    if (kind < 14) return Number(earlier) * source.pick(FACTORS);
    const literal = kind < 15 ? source.dictionary.literal(source, this.selectLiterals) : undefined;
    return add(earlier, literal ?? (source.below(17) - 8) * this.domain.step);
  }

  /** Distances of every order of magnitude are tried, since the scale of a `target` is unknown. */
  override nearby(value: T, source: Source): Numeric {
    const moved = source.chance(0.5)
      ? add(value, this.stride(source, source.sign() * this.domain.step))
      : this.related(value, source);
    const snapped = this.snap(moved);
    return snapped === undefined || snapped === value ? this.neighbour(value, source) : snapped;
  }

  /** What brings the last number up to a literal or to the domain's limit, or is the sum of the last two. */
  private complement(source: Source): Numeric {
    const { numbers } = source.history;
    const limit = Math.min(this.domain.max, 2 ** 53);
    const total = Number(
      (source.chance(0.7) && source.dictionary.literal(source, this.selectLiterals)) || limit,
    );
    const last = Number(numbers.latest());
    if (numbers.count % 3 === 2 && source.chance(0.5))
      return add(numbers.latest() as Numeric, numbers.latest(1) as Numeric);
    if (last / total > 0 && last / total < 1 && source.chance(0.7))
      return total - last + (source.chance(0.25) ? this.domain.step : 0);
    return Math.floor((total / 2) * fraction(source.random));
  }

  /** The next of a rising or falling sequence. About 250 wide gaps span the domain. */
  private successor(source: Source, step: number): Numeric | undefined {
    const last = source.history.numbers.latest();
    if (last === undefined) return this.logUniform(source);
    const { gaps } = source.traits;
    const widest = 2 ** Math.max(1, Math.min(this.domain.bits, 32) - 7);
    return add(
      last,
      step * (gaps === "adjacent" ? 1 : gaps === "tied" ? source.below(4) : 1 + source.below(widest)),
    );
  }
}
