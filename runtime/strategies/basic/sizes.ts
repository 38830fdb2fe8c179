import type { Source } from "../../choices/source.js";
import { LiteralSelection } from "../../propose/dictionary.js";
import { BUDGET, Distribution, End } from "../../propose/profile.js";
import { weighted } from "../../propose/weights.js";
import type { StringSchema } from "../../schema.js";

/** The length of a long collection whose type sets no bound. */
const LONG = 100;
/** The greatest size that a literal in the code under test can suggest. */
const MAX_LITERAL = 1100;
/** The greatest size taken from a check such as `text.length > 5000`. Only a type's bounds can ask for more. */
export const MAX_TESTED = 10_001;
const USUAL = [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 10, 10, 11, 12, 14, 16, 18, 20, 24];
/** Extra members for a rising or falling list, since a very short one rarely exposes a bug. */
const SORTED_EXTRA = weighted({ few: [3, 4], many: [1, 40] });
const AROUND_LITERAL = [0, 1, 1, -1];

const ODDS = {
  /** The chance that `Distribution.Edge` makes an unbounded collection long. It is scaled down in smaller cases. */
  long: 0.5,
  /** The chance that `Distribution.Literal` takes a size from a check such as `length > 50` in the code under test. */
  tested: 0.75,
  /** The chance that `Distribution.Literal` otherwise takes a size from any number in the code under test. */
  sized: 0.25,
  /** The chance of a uniform size up to a stated bound. A user who sets a small bound wants every size up to it. */
  even: 0.75,
  /** The chance that a size is drawn evenly from a wider range than the usual ones. */
  wide: 0.125,
};

const literalSizes = new LiteralSelection<number>(({ numbers = [] }) =>
  numbers.filter((size) => size > 1 && size <= MAX_LITERAL && Number.isInteger(size)),
);

/** How many members a string or a collection gets. */
export class Sizes {
  private readonly bounded: boolean;

  constructor(
    readonly min: number,
    readonly max: number,
    /** For a string, whether the size counts code points or code units. */
    readonly counts?: StringSchema["counts"],
  ) {
    this.bounded = max !== Infinity;
  }

  /** `cost` is what one member takes from the size budget. */
  draw(source: Source, distribution: Distribution, cost: number): number {
    // The most members beyond `min` that the budget holds.
    const room = Math.max(source.budget > 0 ? 3 : 1, Math.floor(source.budget / cost));
    if (distribution === Distribution.Edge) return this.edge(source, room, cost);
    const size = this.propose(source, distribution, cost);
    const fits = size !== undefined && size >= this.min && size <= this.max;
    return (source.history.size = fits ? size : this.ordinary(source, distribution, room, cost));
  }

  /** The least or the greatest size, or a neighbour. */
  private edge(source: Source, room: number, cost: number): number {
    const { min, max } = this;
    const { end } = source.profile;
    const inward = end === End.Any && min < max ? source.below(2) : 0;
    // The greatest size is slow to generate and test, so the larger it is, the less often it is chosen.
    const share = this.bounded
      ? Math.min(0.5, 512 / max)
      : (ODDS.long * source.size) / BUDGET / Math.max(1, cost);
    const isGreatest = end === End.Greatest || (end !== End.Least && source.chance(share));
    if (!isGreatest) return min + inward;
    return this.bounded && (source.budget > 0 || max <= min + room)
      ? max - inward
      : Math.min(max, min + Math.min(room, LONG));
  }

  private propose(source: Source, distribution: Distribution, cost: number): number | undefined {
    if (distribution === Distribution.Related) return source.coin() ? source.history.size : undefined;
    if (distribution === Distribution.Simple) return this.min + source.below(3);
    if (distribution !== Distribution.Literal || source.budget < BUDGET / 2) return undefined;
    const { lengths } = source.dictionary.near;
    if (lengths && source.chance(ODDS.tested)) {
      const length = source.pick(lengths);
      // Long values are slow to generate and test, so a length above `MAX_LITERAL` is used only half of the time.
      return length <= (source.coin() ? MAX_TESTED : MAX_LITERAL) ? length : undefined;
    }
    const literal =
      cost <= BUDGET / LONG && source.chance(ODDS.sized) ? literalSizes.pick(source) : undefined;
    return literal && literal + source.pick(AROUND_LITERAL);
  }

  private ordinary(source: Source, distribution: Distribution, room: number, cost: number): number {
    const width = this.max - this.min;
    const isNarrow = width <= 32 || (this.bounded && width <= room && source.chance(ODDS.even));
    if (isNarrow) return this.min + source.below(1 + (source.budget > 0 ? width : Math.min(width, room)));
    if (source.chance(ODDS.wide) && this.bounded && source.budget > 0 && source.size >= BUDGET / 4)
      return this.min + source.below(Math.min(width, 4096) + 1);
    const most = Math.min(width, room, Math.max(3, Math.floor(source.size / cost)));
    let extra = source.chance(ODDS.wide) ? source.below(Math.min(most, LONG) + 1) : source.pick(USUAL);
    if (distribution === Distribution.Sorted) extra += source.pick(SORTED_EXTRA);
    return this.min + (extra % (most + 1));
  }

  describe(unit: string): string {
    if (this.min === this.max) return `${this.min} ${unit}`;
    return this.bounded ? `${this.min} to ${this.max} ${unit}` : `${this.min} or more ${unit}`;
  }
}
