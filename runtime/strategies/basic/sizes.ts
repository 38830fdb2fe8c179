import { Distribution } from "../../choices/mixtures.js";
import { Extreme, type Source } from "../../choices/source.js";

/** The length of a long collection whose type sets no bound. */
const LONG = 100;
/** The greatest size that a literal in the code under test can suggest. */
const MAX_LITERAL = 1100;
/** The same, for a literal that a length is tested against. */
const MAX_TESTED = 10_001;
const USUAL = [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 10, 10, 11, 12, 14, 16, 18, 20, 24];
const NOTABLE = [16, 17, 32, 33, 64, 65, 128, 129, 256, 257];

/** How many members a string or a collection gets. */
export class Sizes {
  private readonly bounded: boolean;

  constructor(
    readonly min: number,
    readonly max: number,
  ) {
    this.bounded = max !== Infinity;
  }

  /** The least or the greatest size, or a neighbour. `room` is the most that the budget holds beyond `min`. */
  edge(source: Source, room: number): number {
    const { min, max } = this;
    const roll = source.random.next();
    const inward = source.limits === Extreme.Any && min < max ? (roll >>> 4) & 1 : 0;
    // The greatest size takes long to make and to test, so the greater it is the rarer it is.
    const share = this.bounded ? Math.min(0.5, 512 / max) : 0.125;
    const greatest =
      source.limits === Extreme.Greatest ||
      (source.limits !== Extreme.Least && (roll >>> 8) / 2 ** 24 < share);
    if (!greatest) return min + inward;
    return this.bounded && (source.fuel > 0 || max <= min + room)
      ? max - inward
      : Math.min(max, min + Math.min(room, LONG));
  }

  usual(source: Source, way: Distribution, room: number, roll: number): number {
    const { min, max } = this;
    const width = max - min;
    let size: number | undefined;
    if (way === Distribution.Related && roll & 16) {
      size = source.lastSize;
    } else if (way === Distribution.Literal && room > LONG && roll & 0x30 && source.literals?.near.lengths) {
      const length = source.pick(source.literals.near.lengths);
      // A great length takes long to make and to test, so it is rarer.
      if (length <= MAX_TESTED && (length <= MAX_LITERAL || roll & 0x40)) size = length;
    } else if (
      room > LONG &&
      (way === Distribution.Literal || way === Distribution.Notable) &&
      (roll & 0x30) === 0
    ) {
      const literal =
        way === Distribution.Literal
          ? source.literals?.offer(source, this, ({ numbers = [] }) =>
              numbers.filter((n) => n > 1 && n <= MAX_LITERAL && Number.isInteger(n)),
            )
          : undefined;
      if (literal !== undefined) size = literal + source.pick([0, 1, 1, -1]);
      else if (roll & 0x40) size = source.pick(NOTABLE);
    }
    if (size === undefined || size < min || size > max) {
      const slot = roll >>> 27;
      let extra =
        slot < USUAL.length
          ? USUAL[slot]
          : source.below(slot < 31 ? 40 : this.bounded ? Math.min(width, 4096) + 1 : LONG);
      // A rising or sorted list shows little until it has some length.
      if (way >= Distribution.Rising) extra += roll & 0x300 ? 4 : 40;
      if (width <= 32) extra = source.below(width + 1);
      const most = this.bounded && source.fuel > 0 ? width : Math.min(width, room);
      size = min + (extra > most ? extra % (most + 1) : extra);
    }
    return (source.lastSize = size);
  }

  describe(unit: string): string {
    if (this.min === this.max) return `${this.min} ${unit}`;
    return this.bounded ? `${this.min} to ${this.max} ${unit}` : `${this.min} or more ${unit}`;
  }
}
