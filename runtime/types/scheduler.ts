export interface WrapOptions {
  /** An error may take the place of a result. The call has still been made. */
  mayReject?: boolean;
  /** Timers may fire while a result is held. */
  mayBeSlow?: boolean;
  /** The call itself may be held back, so that an earlier write lands after a later one. */
  mayArriveLate?: boolean;
}

/** As a parameter, it decides the order in which async calls settle. That order shrinks toward the order of the calls. */
export interface Scheduler {
  /** The same function or object, but each promise that is reached through it is held back until the scheduler releases it. */
  wrap<T extends object>(target: T, options?: WrapOptions): T;
  /** Releases results in a generated order until `work` settles, and gives its result. It rejects on a deadlock. */
  run<T>(work: PromiseLike<T> | (() => PromiseLike<T>)): Promise<T>;
  /** Releases results until none is held and no timer is pending, for calls that nothing awaits. */
  run(): Promise<void>;
  /**
   * Makes `calls` on `make(wrap)`, with some of them overlapping. It rejects unless some one-at-a-time order of them gives
   * the same results, on a new `make` whose `wrap` does nothing. `make` has to start from the same state each time.
   */
  linearizable(
    calls: readonly { readonly method: string; on(target: never): unknown }[],
    make: (wrap: Scheduler["wrap"]) => object,
  ): Promise<void>;
}
