import type { Literals } from "../schema.js";
import type { Source } from "./source.js";

type Select<Taker, T> = (literals: Literals, taker: Taker) => T[];

/** The literals of the code under test, for one property. Each taker gets those that its `select` finds fit. */
export class LiteralPool {
  readonly hasNumbers: boolean;
  private readonly offers = new WeakMap<object, [near: unknown[], far: unknown[]]>();

  constructor(
    private readonly near: Literals,
    private readonly far: Literals,
  ) {
    this.hasNumbers = (near.numbers ?? far.numbers) !== undefined;
  }

  private offersFor<Taker extends object, T>(taker: Taker, select: Select<Taker, T>): [near: T[], far: T[]] {
    let offers = this.offers.get(taker);
    if (offers === undefined)
      this.offers.set(taker, (offers = [select(this.near, taker), select(this.far, taker)]));
    return offers as [T[], T[]];
  }

  /** Those nearest the property come most often, and in turn, so that a run misses none by chance. */
  offer<Taker extends object, T>(source: Source, taker: Taker, select: Select<Taker, T>): T | undefined {
    const offers = this.offersFor(taker, select);
    const near = offers[0];
    const far = offers[1];
    const roll = source.random.next();
    if (near.length === 0 || (far.length > 0 && (roll & 0x70) === 0))
      return far.length === 0 ? undefined : far[((roll >>> 16) * far.length) >>> 16];
    const offer = near[source.turn % near.length];
    // Within a case the stride varies, so that any pair of literals can meet.
    source.turn += roll >>> 26;
    return offer;
  }

  /** The one near literal that the whole case is about. */
  favourite<Taker extends object, T>(source: Source, taker: Taker, select: Select<Taker, T>): T | undefined {
    const [near] = this.offersFor(taker, select);
    return near.length === 0 ? undefined : near[source.turn % near.length];
  }
}
