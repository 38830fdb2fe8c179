/**
 * The runner's test that contains a run. `expect.soft` failures and `onTestFinished` callbacks (clean-ups) are recorded
 * on the test, and have to be moved from there to the case that caused them.
 */
export interface RunningTest {
  /** Whether `takeCleanups` has returned any of the user's clean-ups, which run after their case. */
  readonly hasCleanedUp: boolean;
  /** Waits for an async case. If it overlaps another run's case, both runs stop taking errors and clean-ups. */
  during(asyncCase: Promise<void>): Promise<void>;
  /** Removes the `expect.soft` failures since the last call from the test, and returns the first. */
  takeSoftError(): Error | undefined;
  /** Returns to the test the first error that `takeSoftError` took. If it does not recur, it may not be the case's. */
  giveBackError(): void;
  /** Removes and returns the `onTestFinished` callbacks added since the last call, in the runner's calling order. */
  takeCleanups(): (() => unknown)[] | undefined;
  /** Makes the test await `work` when it ends, since a synchronous run cannot. */
  awaitAtEnd(work: Promise<unknown>): void;
  undoSkip(): void;
  /** Stops taking errors and clean-ups from the test, which has ended. */
  close(): void;
}
