/**
 * Numbers that are likelier than others to show a bug. The choices are table look-ups on the bits of one roll,
 * because a random branch costs more than all the arithmetic around it.
 */
import type { Dictionary } from "../../choices/dictionary.js";
import { Distribution } from "../../choices/mixtures.js";
import { MEMORY, type Source } from "../../choices/source.js";
import type { Literals } from "../../schema.js";
import { notableNumbers, repeated } from "./notable.js";

/** What a proposal needs to know of a domain of numbers. */
export interface NumberDomain {
  readonly min: number;
  readonly max: number;
  /** The simplest value. */
  readonly origin: number;
  /** The distance to a neighbour. */
  readonly step: number;
  /** The bit length of its greatest magnitude, up to 64. */
  readonly bits: number;
}

type Variation = [times: number, value: [factor: number, steps: number]];

/** 64 ways to make a number from another: times the first, plus the second in steps. NaN marks a rarer way. */
const variations = (shares: Variation[]): Variation[1] => repeated(shares).flat() as Variation[1];

/** Those of an earlier number, and from `OF_LITERAL` on those of a literal. */
const VARIATIONS = new Float64Array([
  ...variations([
    [12, [1, 0]],
    [14, [1, 1]],
    [12, [1, -1]],
    [12, [-1, 0]],
    [2, [-1, -1]],
    [2, [2, 0]],
    [2, [1, 2]],
    ...[3, 10, 0.5].map((factor): Variation => [1, [factor, 0]]),
    [5, [NaN, 0]],
  ]),
  ...variations([
    [30, [1, 0]],
    [12, [1, 1]],
    [12, [1, -1]],
    [2, [-1, 0]],
    // Multiples, and places inside a range that two literals may mark.
    ...[2, 2, 3, 10, 0.3, 0.7, 0.9, 1.2].map((factor): Variation => [1, [factor, 0]]),
  ]),
]);
const OF_LITERAL = 128;
const RANGES_A_WAY = 64;

/** The proposals of one domain, under the literals of one property. */
export class NumberProposals {
  /** For `Flat`, `Scaled` and `Small`, the start and the width of each range that they draw evenly from. */
  private readonly ranges = new Float64Array(2 * RANGES_A_WAY * (Distribution.Small + 1));
  private readonly notable: Float64Array;
  /** Lets a quarter of the notable numbers be negative, where both signs fit. */
  private readonly negation: number;
  private readonly near: number[];
  private readonly far: number[];
  private readonly hasLiterals: boolean;
  private readonly step: number;
  /** Leaves enough of 32 bits for a gap of which about 250 span the domain. */
  private readonly gapShift: number;

  constructor(
    private readonly domain: NumberDomain,
    readonly pool: Dictionary | undefined,
  ) {
    const { min, max, origin, step, bits } = domain;
    const reach = Math.min(53, Math.ceil(Math.log2((max - min) / step + 1)));
    for (let at = 0; at < RANGES_A_WAY; at++) {
      const stride = origin >= max || (at & 1 && origin > min) ? -step : step;
      const setRange = (way: Distribution, start: number, width: number): void => {
        this.ranges[2 * (way * RANGES_A_WAY + at)] = start;
        this.ranges[2 * (way * RANGES_A_WAY + at) + 1] = width;
      };
      setRange(Distribution.Flat, min, max - min + step);
      setRange(Distribution.Scaled, origin, stride * 2 ** Math.round(2 + ((at >>> 1) * (reach - 2)) / 31));
      setRange(Distribution.Small, origin + (stride > 0 ? 2 : 1) * stride, 11 * stride);
    }
    this.notable = notableNumbers(Math.max(-min - 1, max) - 1, max <= 0);
    this.negation = min < 0 && max > 0 ? 2 : 0;
    const [near, far] = [pool?.near, pool?.far].map(({ numbers = [] }: Literals = {}) =>
      numbers.filter((number) => number >= min - 1 && number <= max + 1),
    );
    this.hasLiterals = near.length + far.length > 0;
    this.near = near.length > 0 ? near : far;
    this.far = far.length > 0 ? far : near;
    this.step = step;
    this.gapShift = Math.min(31, 39 - Math.min(bits, 32));
  }

  /**
   * A number that may lie outside the domain, or NaN, from bits 7 to 23 of `roll` and all of `bits`. It is one
   * function, and a short one, because the engine inlines neither a long function nor a rare call.
   */
  propose(source: Source, way: Distribution, roll: number, bits: number): number {
    let at = (roll >>> 6) & 126;
    if (way <= Distribution.Small) {
      at += way << 7;
      return this.ranges[at] + this.ranges[at + 1] * (bits >>> 0) * 2 ** -32;
    }
    let base = NaN;
    if (way === Distribution.Related) {
      const known = source.numberCount;
      if (known === 0) return NaN;
      base =
        source.numbers[
          (known - 1 - (((bits & 255) * (known > MEMORY ? MEMORY : known)) >>> 8)) & (MEMORY - 1)
        ];
    } else if (way === Distribution.Literal && this.hasLiterals) {
      // They come in turn, so that a run misses none. The stride varies, so that any two of them can meet.
      if (source.mood.quotes) return +source.quote(this.near, bits);
      const literals = (bits & 0x70) === 0 ? this.far : this.near;
      base = literals[source.turn % literals.length];
      source.turn += bits >>> 26;
      at += OF_LITERAL;
    } else if (way <= Distribution.Notable) {
      return (
        this.notable[Math.imul(bits & 0xffff, this.notable.length) >>> 16] *
        (1 - (at & (at >>> 1) & this.negation))
      );
    }
    const varied = base * VARIATIONS[at] + this.step * VARIATIONS[at + 1];
    if (varied === varied) return varied;
    return way >= Distribution.Rising ? +this.next(source, way, bits) : +this.follow(source, way, roll);
  }

  /** By case: consecutive numbers, small gaps with ties, or wide gaps. */
  private next({ numbers, numberCount, toll }: Source, way: Distribution, bits: number): number {
    if (numberCount === 0) return NaN;
    const gap = toll > 8 ? bits >>> 30 : toll === 8 ? 1 : 1 + (bits >>> this.gapShift);
    return numbers[(numberCount - 1) & (MEMORY - 1)] + (way === Distribution.Rising ? gap : -gap) * this.step;
  }

  /** Complements, repeats and the rarer relations. */
  private follow(source: Source, way: Distribution, roll: number): number {
    const { near, step } = this;
    const { numbers, numberCount, toll } = source;
    const last = numberCount > 0 ? numbers[(numberCount - 1) & (MEMORY - 1)] : NaN;
    const share = ((roll >>> 8) & 0xffff) / 0x10000;
    if (way === Distribution.Complement) {
      const { salt } = source;
      const limit = Math.min(this.domain.max, 2 ** 53);
      // In a quarter of the cases, every third number is the sum of the two before it.
      if (toll === 2)
        return numberCount % 3 === 2
          ? last + numbers[(numberCount - 2) & (MEMORY - 1)]
          : Math.floor((limit / 2) * share);
      // What brings the last number up to a literal or to the domain's limit, or else a part of that total.
      const total = this.hasLiterals && (salt >>> 12) % 3 > 0 ? near[(salt >>> 16) % near.length] : limit;
      if (!(last / total > 0 && last / total < 1)) return Math.floor(total * share);
      return total - last + ((roll & 0x300) === 0 ? step : 0);
    }
    if (numberCount === 0) return NaN;
    const earlier = source.recall(numbers, numberCount, roll >>> 13);
    if (way === Distribution.Repeat) return earlier;
    const kind = (roll >>> 21) & 7;
    if (kind < 2) return earlier + last;
    return earlier + (kind < 5 && this.hasLiterals ? source.pick(near) : (source.below(17) - 8) * step);
  }
}

/** `latest`, if it is for the run that `source` belongs to. */
export function proposalsFor(
  source: Source,
  domain: NumberDomain,
  latest: NumberProposals | undefined,
): NumberProposals {
  return latest !== undefined && latest.pool === source.literals
    ? latest
    : new NumberProposals(domain, source.literals);
}
