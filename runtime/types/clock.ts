/** A property that takes a `Clock` parameter runs each case with virtual timers, `Date` and `performance.now`. */
export interface Clock {
  /**
   * Advances time by `ms`, and runs the timers and promises that become due. Without `ms`, the step is generated. It is
   * often 0, or lands close to a pending timer or to a number that appears in the code.
   */
  advance(ms?: number): Promise<void>;
}
