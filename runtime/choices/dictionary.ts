import type { Literals } from "../schema.js";
import type { Leaf } from "./leaf.js";
import type { Source } from "./source.js";
import type { Choice } from "./span.js";

type Select<Taker, T> = (literals: Literals, taker: Taker) => T[];

/** The literals of the code under test, for one property. Each taker gets those that its `select` finds fit. */
export class Dictionary {
  readonly hasNumbers: boolean;
  readonly tested: ReadonlyMap<string, Choice[]> | undefined;
  private readonly offers = new WeakMap<object, [near: unknown[], far: unknown[]]>();

  constructor(
    readonly near: Literals,
    readonly far: Literals,
    /** The names of the generated parameters. */
    readonly parameters: readonly string[],
  ) {
    this.tested = near.tested && new Map(near.tested);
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
    if (source.mood.quotes && near.length > 0) return source.quote(near, roll);
    if (near.length === 0 || (far.length > 0 && (roll & 0x70) === 0))
      return far.length === 0 ? undefined : far[((roll >>> 16) * far.length) >>> 16];
    const offer = near[source.turn % near.length];
    // Within a case the stride varies, so that any pair of literals can meet.
    source.turn += roll >>> 26;
    return offer;
  }

  /** A constant that the code tests a value of this name against. Strings may be joined, as a prefix and a suffix. */
  testedFor<T extends Choice>(source: Source, name: string, leaf: Leaf<T>): T | undefined {
    const constants = this.tested?.get(name)?.filter((constant): constant is T => leaf.has(constant)) ?? [];
    if (constants.length === 0 || source.chance(0.1)) return undefined;
    const start = source.below(constants.length);
    const joined = source.chance(0.3)
      ? constants.slice(start, start + 2 + source.below(2)).join("")
      : undefined;
    return leaf.has(joined) ? joined : constants[start];
  }
}
