import type { Literals } from "../schema.js";
import type { Source } from "./source.js";

/** The literals of the code under test, for one property. */
export class LiteralPool {
  private readonly offers = new WeakMap<object, [near: unknown[], far: unknown[]]>();

  constructor(
    private readonly near: Literals,
    private readonly far: Literals,
  ) {}

  /**
   * The next of the values that `select` finds fit for `taker`. Those nearest the property come most often, and
   * in turn, so that a run misses none by chance.
   */
  offer<T>(source: Source, taker: object, select: (literals: Literals) => T[]): T | undefined {
    let offers = this.offers.get(taker);
    if (offers === undefined) this.offers.set(taker, (offers = [select(this.near), select(this.far)]));
    const [near, far] = offers as [T[], T[]];
    if (near.length === 0 || (far.length > 0 && source.chance(0.125)))
      return far.length ? source.pick(far) : undefined;
    // Within a case the stride varies, so that any pair of literals can meet.
    const offer = near[source.turn % near.length];
    source.turn += source.below(near.length);
    return offer;
  }
}
