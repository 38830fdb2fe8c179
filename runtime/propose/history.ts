import type { Rng } from "./random.js";

/** How many recent values are kept, since older ones are too far away to relate to. It must be a power of two. */
const RECENT = 16;

/** The latest values of one kind that a case has drawn. */
export class Earlier<T> {
  /** How many the case has drawn in all. */
  count = 0;
  private readonly values: T[] = [];

  add<V extends T>(value: V): V {
    return (this.values[this.count++ & (RECENT - 1)] = value);
  }

  /** The latest value, or the value drawn `back` places before it. */
  latest(back = 0): T | undefined {
    return back < this.count ? this.values[(this.count - 1 - back) & (RECENT - 1)] : undefined;
  }

  any(rng: Rng): T | undefined {
    return this.latest(rng.below(Math.min(this.count, RECENT)) | 0);
  }
}

/** The values that a case has drawn so far, from which related values are derived. */
export class History {
  readonly numbers = new Earlier<number | bigint>();
  readonly strings = new Earlier<string>();
  /** The size of the latest string or collection. */
  size = 0;
  /** The index of the latest literal picked under `exactLiterals`, or -1 before the first. */
  literal = -1;

  clear(): void {
    this.numbers.count = this.strings.count = this.size = 0;
    this.literal = -1;
  }
}
