/** As a parameter, it makes timers, `Date` and `performance.now` virtual for that case. */
export interface Clock {
  /**
   * Moves time on by `ms`, and runs the timers and promises that this makes due. Without `ms` the step is generated. It
   * is often 0, or ends just around a pending timer or one of the code's own numbers.
   */
  advance(ms?: number): Promise<void>;
}
