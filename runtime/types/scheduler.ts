/** As a parameter, it decides the order in which async calls settle. That order shrinks toward the order of the calls. */
export interface Scheduler {
  /**
   * The same function or object, but the result of each async call is held back until the scheduler releases it.
   * The call itself is made at once. With `mayReject`, an error may take the place of its result. With `mayBeSlow`, timers may
   * fire while it is held.
   */
  wrap<T extends object>(target: T, options?: { mayReject?: boolean; mayBeSlow?: boolean }): T;
  /** Releases results in a generated order until `work` settles, and gives its result. It rejects on a deadlock. */
  run<T>(work: PromiseLike<T> | (() => PromiseLike<T>)): Promise<T>;
  /** Releases results until none is held and no timer is pending, for calls that nothing awaits. */
  run(): Promise<void>;
}
