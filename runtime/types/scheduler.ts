export interface WrapOptions {
  /** Lets the scheduler replace a result with an error. The underlying call is still made. */
  mayReject?: boolean;
  /** Timers may fire while a result is held. */
  mayBeSlow?: boolean;
  /** The call itself may be held back, so that an earlier write lands after a later one. */
  mayArriveLate?: boolean;
}

/** A property's parameter that decides the order in which async calls settle. Shrinks toward the order of the calls. */
export interface Scheduler {
  /** Wraps a function or an object, so that each promise reached through it is held until the scheduler releases it. */
  wrap<T extends object>(target: T, options?: WrapOptions): T;
  /** Releases results in a generated order until `work` settles, and returns its result. Rejects on a deadlock. */
  run<T>(work: PromiseLike<T> | (() => PromiseLike<T>)): Promise<T>;
  /** Releases results until none is held and no timer is pending, for calls that nothing awaits. */
  run(): Promise<void>;
  /**
   * Runs `calls`, some concurrently, on the object that `make` returns. Rejects unless running them one at a time, in
   * some order, gives the same results on a new object. For that object, `make` gets a `wrap` that does nothing. `make`
   * must always start from the same state.
   */
  linearizable(
    calls: readonly { readonly method: string; on(target: never): unknown }[],
    make: (wrap: Scheduler["wrap"]) => object,
  ): Promise<void>;
}
