/** The runner's test in which a run takes place. What a case leaves on the test belongs to the case, and is taken back. */
export interface RunningTest {
  /** Some clean-up has been taken, to run after a case. */
  readonly hasCleanedUp: boolean;
  /** Waits for an async case. If another run's case overlaps it, neither run takes anything from the test. */
  during(asyncCase: Promise<void>): Promise<void>;
  /** The first failure of an `expect.soft` since the last call. */
  takeSoftError(): Error | undefined;
  /** Fails the test with the first error that was taken. A failure that does not repeat may have been the test's own. */
  giveBackError(): void;
  /** The functions given to `onTestFinished` since the last call, in the order in which the runner would call them. */
  takeCleanups(): (() => unknown)[] | undefined;
  /** Has the test wait for `work`, which a run that is not async cannot do. */
  awaitAtEnd(work: Promise<unknown>): void;
  /** Clears the test's mark of being skipped. */
  undoSkip(): void;
  /** Takes nothing more from the test, which has ended. */
  close(): void;
}
