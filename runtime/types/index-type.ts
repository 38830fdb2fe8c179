export const MAX_RAW = 2n ** 64n - 1n;

/** For each `Index`, maps a collection's size to the position that was picked. Reports print these. */
export const picksOf = new WeakMap<Index, Map<number, number>>();

/** A position in a collection whose size is known only later. Shrinks toward the first position. */
export class Index {
  /** The position as a fraction of 2^64. */
  readonly raw: bigint;

  constructor(raw: bigint) {
    if (typeof raw !== "bigint" || raw < 0n || raw > MAX_RAW) {
      throw new RangeError(`An Index takes a bigint from 0 to 2^64 - 1, not ${String(raw)}.`);
    }
    this.raw = raw;
  }

  /** A position below `size`: `floor(size * raw / 2^64)`. */
  index(size: number): number {
    if (size === 0)
      throw new RangeError("An Index cannot pick from an empty collection. Use `NonEmpty<...>`.");
    if (!Number.isSafeInteger(size) || size < 0) {
      throw new RangeError(`An Index needs a whole size of 1 or more, not ${String(size)}.`);
    }
    const position = Number((BigInt(size) * this.raw) >> 64n);
    picksOf.get(this)?.set(size, position);
    return position;
  }

  /** The item at this index. */
  get<T>(items: Iterable<T>): T {
    const list: T[] = Array.isArray(items) ? items : [...items];
    return list[this.index(list.length)];
  }

  /** Replaces the item at this index. */
  set<T>(items: { length: number; [position: number]: T }, value: T): void {
    items[this.index(items.length)] = value;
  }
}
