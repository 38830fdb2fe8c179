export interface SampleOptions {
  /** A number, or a seed as a report prints it. Random by default. */
  seed?: number | string;
  /** The mean share of edge values, from 0 to 1. The default is 0.25. */
  edgeBias?: number;
}

/** A way to make values of `T`. Its values shrink automatically, even after `map`, `filter` or `flatMap`. */
export interface Strategy<T> {
  /** Passes each value through `transform`, which must be pure. */
  map<U>(transform: (value: T) => U): Strategy<U>;
  /** Keeps only the values for which `accept` returns a truthy value. */
  filter<U extends T>(accept: (value: T) => value is U): Strategy<U>;
  filter(accept: (value: T) => unknown): Strategy<T>;
  /** Draws a value, and then one from the strategy that `next` returns for it. */
  flatMap<U>(next: (value: T) => Strategy<U>): Strategy<U>;
  /** Makes `count` values (10 by default), with the same edge bias as a run of `count` cases. */
  sample(count?: number, options?: SampleOptions): T[];
}

/** An exact size, or an inclusive range of sizes. */
export type SizeBounds = number | { min?: number; max?: number };
