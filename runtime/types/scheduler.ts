/** As a parameter, it decides the order in which async calls settle. That order shrinks toward the order of the calls. */
export interface Scheduler {
  /**
   * The same function or object, but the result of each async call is held back until the scheduler releases it.
   * The call itself is made at once. With `mayReject`, an error may take the place of its result.
   */
  wrap<T extends object>(target: T, options?: { mayReject?: boolean }): T;
  /** Releases results in a generated order until `work` settles, and gives its result. It rejects on a deadlock. */
  run<T>(work: PromiseLike<T> | (() => PromiseLike<T>)): Promise<T>;
}
