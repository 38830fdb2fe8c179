import { Suited } from "../../choices/dictionary.js";
import { Distribution } from "../../choices/mixtures.js";
import type { Source } from "../../choices/source.js";
import { Extreme } from "../../choices/traits.js";

/** The length of a long collection whose type sets no bound. */
const LONG = 100;
/** The greatest size that a literal in the code under test can suggest. */
const MAX_LITERAL = 1100;
/** The same, for a literal that a length is tested against. */
const MAX_TESTED = 10_001;
const USUAL = [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 10, 10, 11, 12, 14, 16, 18, 20, 24];
const NOTABLE = [16, 17, 32, 33, 64, 65, 128, 129, 256, 257];

const literalSizes = new Suited<number>(({ numbers = [] }) =>
  numbers.filter((size) => size > 1 && size <= MAX_LITERAL && Number.isInteger(size)),
);

/** How many members a string or a collection gets. */
export class Sizes {
  private readonly bounded: boolean;

  constructor(
    readonly min: number,
    readonly max: number,
  ) {
    this.bounded = max !== Infinity;
  }

  /** The least or the greatest size, or a neighbour. */
  private edge(source: Source, room: number): number {
    const { min, max } = this;
    const { extreme } = source.traits;
    const inward = extreme === Extreme.Any && min < max ? source.below(2) : 0;
    // The greatest size takes long to make and to test, so the greater it is the rarer it is.
    const share = this.bounded ? Math.min(0.5, 512 / max) : 0.125;
    const isGreatest = extreme === Extreme.Greatest || (extreme !== Extreme.Least && source.chance(share));
    if (!isGreatest) return min + inward;
    return this.bounded && (source.budget > 0 || max <= min + room)
      ? max - inward
      : Math.min(max, min + Math.min(room, LONG));
  }

  /** `room` is the most that the budget holds beyond `min`. */
  draw(source: Source, distribution: Distribution, room: number): number {
    if (distribution === Distribution.Edge) return this.edge(source, room);
    const size = this.propose(source, distribution, room > LONG);
    const fits = size !== undefined && size >= this.min && size <= this.max;
    return (source.history.size = fits ? size : this.ordinary(source, distribution, room));
  }

  private propose(source: Source, distribution: Distribution, mayBeLong: boolean): number | undefined {
    if (distribution === Distribution.Related) return source.chance(0.5) ? source.history.size : undefined;
    if (distribution === Distribution.Tiny) return this.min + source.below(3);
    const isLiteral = distribution === Distribution.Literal;
    if (!mayBeLong || !(isLiteral || distribution === Distribution.Notable)) return undefined;
    const { lengths } = source.dictionary.near;
    if (isLiteral && lengths && source.chance(0.75)) {
      const length = source.pick(lengths);
      // A great length takes long to make and to test, so it is rarer.
      return length <= (source.chance(0.5) ? MAX_TESTED : MAX_LITERAL) ? length : undefined;
    }
    if (source.chance(0.75)) return undefined;
    const literal = isLiteral ? literalSizes.pick(source) : undefined;
    if (literal !== undefined) return literal + source.pick([0, 1, 1, -1]);
    return source.chance(0.5) ? source.pick(NOTABLE) : undefined;
  }

  private ordinary(source: Source, distribution: Distribution, room: number): number {
    const width = this.max - this.min;
    const most = this.bounded && source.budget > 0 ? width : Math.min(width, room);
    // Whoever sets a bound within the budget means all the sizes up to it.
    if (width <= 32 || (this.bounded && width <= room && source.chance(0.75)))
      return this.min + source.below(most + 1);
    const longest = source.chance(0.75) ? 40 : this.bounded ? Math.min(width, 4096) + 1 : LONG;
    let extra = source.chance(0.875) ? source.pick(USUAL) : source.below(longest);
    // A rising or falling list shows little until it has some length.
    if (distribution === Distribution.Rising || distribution === Distribution.Falling)
      extra += source.chance(0.75) ? 4 : 40;
    return this.min + (extra % (most + 1));
  }

  describe(unit: string): string {
    if (this.min === this.max) return `${this.min} ${unit}`;
    return this.bounded ? `${this.min} to ${this.max} ${unit}` : `${this.min} or more ${unit}`;
  }
}
