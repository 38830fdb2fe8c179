import { LiteralSelection } from "../../propose/dictionary.js";
import { hashChoice } from "../../choices/hash.js";
import { Leaf } from "../../choices/leaf.js";
import { Distribution } from "../../propose/profile.js";
import { fraction } from "../../propose/random.js";
import { weighted } from "../../propose/weights.js";
import type { Source } from "../../choices/source.js";
import { notableIntegers } from "./notable.js";
import type { Ordinary } from "./ordinary.js";

export type Numeric = number | bigint;

/** Adds two numbers or bigints. The sum is an exact bigint if either is a bigint and both are whole. */
function add(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number") return a + b;
  const isWhole = (value: Numeric): boolean => typeof value === "bigint" || Number.isInteger(value);
  return isWhole(a) && isWhole(b) ? BigInt(a) + BigInt(b) : Number(a) + Number(b);
}

/** A summary of a leaf's range, used to draw from it. For a bigint leaf, the fields are the nearest doubles. */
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

/** A way to derive one number from another: multiply it by `factor`, then add `steps` steps. */
type Variation = readonly [factor: number, steps: number];

// prettier-ignore
const OF_EARLIER = weighted<Variation>({
  equal: [12, [1, 0]], next: [13, [1, 1]], previous: [13, [1, -1]], negated: [12, [-1, 0]], inverted: [2, [-1, -1]],
  doubled: [2, [2, 0]], halved: [1, [0.5, 0]], tripled: [1, [3, 0]], tenfold: [1, [10, 0]],
  twoUp: [2, [1, 2]], twoDown: [1, [1, -2]], fiveUp: [1, [1, 5]],
});
/** Variations of a literal in the code under test. For `x > 50 && x < 100`, 0.7 times 100 lands between the two. */
// prettier-ignore
const OF_LITERAL = weighted<Variation>({
  equal: [30, [1, 0]], next: [12, [1, 1]], previous: [12, [1, -1]], negated: [2, [-1, 0]],
  doubled: [2, [2, 0]], tripled: [1, [3, 0]], tenfold: [1, [10, 0]],
  farBelow: [1, [0.3, 0]], below: [1, [0.7, 0]], justBelow: [1, [0.9, 0]], above: [1, [1.2, 0]],
});

/** How many distinct small numbers a case uses, for each setting of the profile's `gaps`. */
const SMALL_COUNTS = { adjacent: 3, tied: 4, wide: 11 };

const ODDS = {
  /** The chance that `Distribution.Related` picks a notable number if the case has no earlier number to vary. */
  notableFirst: 0.8,
  /** The chance that a notable number is multiplied by a small odd one. */
  multiple: 0.08,
  /** The chance that `related` returns `earlier + literal` or `max - earlier`, rather than using `OF_EARLIER`. */
  distant: 0.05,
  /** The chance that `complement` takes its total from a literal in the code under test, not the domain's maximum. */
  literalTotal: 0.8,
  /** The chance that `complement` returns `total - last`, rather than the first term of a new sum. */
  completes: 0.9,
  /** The chance that a number that completes a total overshoots it by one step. */
  overshoots: 0.25,
};

/** The base class that draws every kind of number: integers, bigints, floats and dates. */
export abstract class NumberLeaf<T extends Numeric> extends Leaf<T> {
  abstract readonly domain: NumberDomain;
  /** The least value first, and the greatest second. */
  protected abstract readonly edges: readonly T[];
  /** The range of values that are not extreme, or `undefined` if every value is ordinary. */
  ordinary: Ordinary | undefined = undefined;
  private notables: T[] | undefined = undefined;

  protected abstract uniform(source: Source): T;
  /** Rounds `value` to a member of the domain. Returns `undefined` if the result is outside the domain. */
  protected abstract snap(value: Numeric): T | undefined;
  protected abstract isEdge(value: T): boolean;

  override isExtreme(value: T): boolean {
    const { ordinary } = this;
    if (ordinary === undefined || value == 0) return false;
    return !(value >= ordinary.min && value <= ordinary.max) || Math.abs(Number(value)) < ordinary.smallest;
  }

  protected override nearestOrdinary(value: T): T {
    const { min, max, smallest } = this.ordinary as Ordinary;
    const limit = value > max ? max : value < min ? min : Math.sign(Number(value)) * smallest;
    // `snap` rounds down, which may leave the ordinary range, so the next step up is tried too.
    const nearest = [limit, limit + this.domain.step].map((near) => this.snap(near));
    return nearest.find((near) => near !== undefined && !this.isExtreme(near)) ?? this.simplest();
  }

  random(source: Source): T {
    const distribution = source.distribution();
    const value =
      distribution === Distribution.Edge ? source.pickEdge(this.edges) : this.inner(source, distribution);
    return source.history.numbers.add(value);
  }

  /** A fast path for long lists of numbers, which are common. With no tree to record, it calls `random` directly. */
  override generateMany(source: Source, count: number): T[] {
    if (source.recording || source.isOrdinary) return super.generateMany(source, count);
    const values = new Array<T>(count);
    const { tally } = source;
    for (let at = 0; at < count; at++) {
      values[at] = this.random(source);
      tally.hash = hashChoice(tally.hash, values[at]);
    }
    return values;
  }

  /** Draws a value for any distribution other than `Edge`. */
  private inner(source: Source, distribution: Distribution): T {
    const proposal = distribution === Distribution.Uniform ? undefined : this.propose(source, distribution);
    const value = proposal === undefined ? undefined : this.snap(proposal);
    if (value === undefined) return this.uniform(source);
    // A proposal that is an edge is replaced, so that the profile's `edgeChance` controls how often new edges appear.
    const mayBeEdge = distribution === Distribution.Repeat || distribution === Distribution.Simple;
    return mayBeEdge || !this.isEdge(value) ? value : this.uniform(source);
  }

  /** Proposes a number for `distribution`, or `undefined` for none. The number may lie outside the domain. */
  protected propose(source: Source, distribution: Distribution): Numeric | undefined {
    const { origin, step } = this.domain;
    const { numbers } = source.history;
    switch (distribution) {
      case Distribution.LogUniform:
        return this.logUniform(source);
      case Distribution.Small:
        return this.small(source);
      case Distribution.Simple:
        return origin + source.below(4) * (origin < this.domain.max ? step : -step);
      case Distribution.Literal:
        return this.literal(source) ?? this.notable(source);
      case Distribution.Notable:
        return this.notable(source);
      case Distribution.Repeat:
        return numbers.any(source);
      case Distribution.Related:
        if (numbers.count === 0) return source.chance(ODDS.notableFirst) ? this.notable(source) : undefined;
        return this.related(numbers.any(source) as Numeric, source);
      case Distribution.Complement:
        return this.complement(source);
      default:
        return this.successor(source, source.profile.order * step);
    }
  }

  /** Returns a number a few steps from the origin. In a wide domain it skips the edges 0 and 1. */
  private small(source: Source): number {
    const { origin, step, max } = this.domain;
    const { gaps } = source.profile;
    if (this.count <= 64) return origin + source.below(4) * step;
    const outward = gaps === "wide" || origin >= max ? this.outward(source) : step;
    return origin + outward * (2 + source.below(SMALL_COUNTS[gaps]));
  }

  /** Returns `step` or `-step`, whichever leads from the origin into the domain. If both do, it picks at random. */
  protected outward(source: Source): number {
    const { min, max, origin, step } = this.domain;
    return step * (origin >= max ? -1 : origin <= min ? 1 : source.sign());
  }

  /** Returns a random number of steps, with every order of magnitude equally likely. */
  protected distance(source: Source): Numeric {
    return source.below(POWERS_OF_TWO[2 + (source.below(Math.min(this.domain.bits, 53) - 1) | 0)]);
  }

  protected logUniform(source: Source): Numeric | undefined {
    // A narrow domain gets no proposal, since a uniform draw covers it best.
    return this.count <= 64 ? undefined : add(this.domain.origin, this.stride(source, this.outward(source)));
  }

  private stride(source: Source, step: number): Numeric {
    const distance = this.distance(source);
    return typeof distance === "bigint" ? distance * BigInt(step) : distance * step;
  }

  /** Snaps `values` to the domain, and drops duplicates, edges and values that are out of range. */
  protected members(values: readonly Numeric[]): T[] {
    const members = new Set<T>();
    for (const value of values) {
      const member = this.snap(value);
      if (member !== undefined && !this.isEdge(member)) members.add(member);
    }
    return [...members];
  }

  protected notable(source: Source): Numeric | undefined {
    const notables = (this.notables ??= this.members(notableIntegers()));
    // A narrow domain has few notable values, which would soon repeat, so half of its draws skip them.
    if (notables.length === 0 || (this.count <= 512 && source.coin())) return undefined;
    return source.chance(ODDS.multiple)
      ? Number(source.pick(notables)) * (1 + 2 * source.below(4))
      : source.inTurn(notables);
  }

  private readonly literals = new LiteralSelection<Numeric>(({ numbers = [], bigints = [] }) =>
    [...numbers, ...bigints].filter((value) => value >= this.domain.min - 1 && value <= this.domain.max + 1),
  );

  private literal(source: Source): Numeric | undefined {
    const literal = this.literals.pick(source);
    return literal === undefined || source.profile.exactLiterals
      ? literal
      : this.varied(literal, OF_LITERAL, source);
  }

  private varied(value: Numeric, options: readonly Variation[], source: Source): Numeric {
    const { 0: factor, 1: steps } = source.pick(options);
    const isExact = typeof value === "bigint" && Number.isInteger(factor);
    return this.stepped(isExact ? value * BigInt(factor) : Number(value) * factor, steps, source);
  }

  protected stepped(value: Numeric, steps: number, _source: Source): Numeric {
    return add(value, steps * this.domain.step);
  }

  private related(earlier: Numeric, source: Source): Numeric {
    if (!source.chance(ODDS.distant)) return this.varied(earlier, OF_EARLIER, source);
    return source.coin() ? add(earlier, this.literals.pick(source) ?? 0) : add(this.edges[1], -earlier);
  }

  /** Moves `value` by a distance of any order of magnitude, since the scale of a `target` is unknown. */
  override nearby(value: T, source: Source): Numeric {
    const moved = source.coin()
      ? add(value, this.stride(source, source.sign() * this.domain.step))
      : this.related(value, source);
    const snapped = this.snap(moved);
    return snapped === undefined || snapped === value ? this.stepped(value, source.sign(), source) : snapped;
  }

  /** Proposes the rest of a total, such as 30 after 70 for a total of 100, or else the sum of the last two numbers. */
  private complement(source: Source): Numeric {
    const { numbers } = source.history;
    const limit = Math.min(this.domain.max, 2 ** 53);
    const total = Number((source.chance(ODDS.literalTotal) && this.literals.pick(source)) || limit);
    const last = Number(numbers.latest());
    if (numbers.count % 3 === 2 && source.coin())
      return add(numbers.latest() as Numeric, numbers.latest(1) as Numeric);
    if (last / total > 0 && last / total < 1 && source.chance(ODDS.completes))
      return total - last + (source.chance(ODDS.overshoots) ? this.domain.step : 0);
    return Math.floor((total / 2) * fraction(source));
  }

  /** Proposes the next number of a rising or falling sequence. With "wide" `gaps`, about 250 span the domain. */
  private successor(source: Source, step: number): Numeric | undefined {
    const last = source.history.numbers.latest();
    if (last === undefined) return this.logUniform(source);
    const { gaps } = source.profile;
    const widest = POWERS_OF_TWO[Math.max(1, Math.min(this.domain.bits, 32) - 7)];
    return add(
      last,
      step * (gaps === "adjacent" ? 1 : gaps === "tied" ? source.below(4) : 1 + source.below(widest)),
    );
  }
}
