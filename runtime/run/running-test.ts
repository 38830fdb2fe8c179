/** The runner's test that contains a run. A case's soft errors and clean-ups are moved from the test to the case. */
export interface RunningTest {
  /** Whether `takeCleanups` has returned any of the user's clean-ups, which run after their case. */
  readonly hasCleanedUp: boolean;
  /** Waits for an async case. If another run's case overlaps it, neither run takes anything from the test. */
  during(asyncCase: Promise<void>): Promise<void>;
  /** Removes the `expect.soft` failures since the last call from the test, and returns the first. */
  takeSoftError(): Error | undefined;
  /** Puts the first error taken back on the test, since a failure that does not repeat may be the test's own. */
  giveBackError(): void;
  /** Removes and returns the `onTestFinished` callbacks added since the last call, in the runner's calling order. */
  takeCleanups(): (() => unknown)[] | undefined;
  /** Makes the test await `work` when it ends, since a synchronous run cannot. */
  awaitAtEnd(work: Promise<unknown>): void;
  /** Clears the test's mark of being skipped. */
  undoSkip(): void;
  /** Stops taking errors and clean-ups from the test, which has ended. */
  close(): void;
}
