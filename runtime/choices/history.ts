import type { Dice } from "./random.js";

/** Older values are too far away to relate to. */
const RECENT = 16;

/** The values of one kind that a case has drawn so far. */
export class Earlier<T> {
  private readonly values: T[] = [];

  add<V extends T>(value: V): V {
    this.values.push(value);
    return value;
  }

  get count(): number {
    return this.values.length;
  }

  /** The last one, or the one `back` before it. */
  latest(back = 0): T | undefined {
    return back < this.count ? this.values[this.count - 1 - back] : undefined;
  }

  any(dice: Dice): T | undefined {
    return this.latest(dice.below(Math.min(this.count, RECENT)));
  }
}

/** What a case has drawn, for later values to relate to. */
export class History {
  readonly numbers = new Earlier<number | bigint>();
  readonly strings = new Earlier<string>();
  /** That of the latest string or collection. */
  size = 0;
}
