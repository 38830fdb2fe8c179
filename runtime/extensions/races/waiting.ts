/**
 * How long a scheduler waits for a wrapped call whose real promise is pending. The call may be busy with a socket or a
 * worker, and then its result must arrive before an order is chosen. Or it may be blocked until another result is
 * released, as a lock's `acquire` is. Only waiting distinguishes the two, so a run remembers the answer.
 */

/**
 * How long the scheduler waits, in milliseconds. Where there are two numbers, the second applies if a timer or I/O may
 * be pending.
 */
export const PATIENCE = {
  /** The wait before a pending call is passed over, which means that other results are released without it. */
  passOver: [1000, 5000],
  /** The wait before a stuck case counts as a deadlock. `deadlockInCall` applies if a wrapped call is pending. */
  deadlock: [1000, 5000],
  deadlockInCall: [2000, 20_000],
  /**
   * The wait for a deadlock during shrinking. It is short, since an earlier case has already deadlocked after the full
   * wait, and shrinking repeats that deadlock many times.
   */
  shrinking: 20,
};

/** What the scheduler has learnt from the earlier cases of one run. */
export class Experience {
  /** Maps the name of each call that was found blocked to what unblocked it: a timer, or another result's release. */
  readonly blocked = new Map<string, "timer" | "release">();
  /** Maps a function's name to whether it has always returned a promise. Needed for those not declared `async`. */
  readonly givesPromise = new Map<string, boolean>();
  /** The longest time, in milliseconds, that a call has taken to settle without the scheduler's help. */
  latency = 0;
  hasDeadlocked = false;
  /**
   * A message that says why the results of the latest `linearizable` check could not have revealed a race, for example
   * because every call returned `undefined`. It is `undefined` if they could have.
   */
  advice: string | undefined = undefined;
}
