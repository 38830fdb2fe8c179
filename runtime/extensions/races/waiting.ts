/**
 * How long a scheduler waits for a wrapped call whose own promise is pending. The call may be busy with a socket, a
 * worker or anything else, and its result has to be in before an order is chosen. But it may also be blocked until some
 * other result is released, as the `acquire` of a lock is. Only waiting can tell, so a run remembers the answer.
 */

/** How long the scheduler waits, in milliseconds. It waits longer while a timer or I/O is pending. */
export const PATIENCE = {
  /** Before a call is passed over, so that the others go on without it. */
  passOver: [1000, 5000],
  /** Before a case in which nothing can be released is a deadlock: with no wrapped call pending, and with one. */
  deadlock: [1000, 5000],
  deadlockInCall: [2000, 20_000],
  /** A deadlock has been waited out in full by the time that it is shrunk, and shrinking meets it again and again. */
  shrinking: 20,
};

/** What the cases of one run have shown. */
export class Experience {
  /** By name, the calls that have been found blocked, each with what let it go on. */
  readonly blocked = new Map<string, "timer" | "release">();
  /** By name, whether a function that is not declared `async` returns a promise. */
  readonly givesPromise = new Map<string, boolean>();
  /** The longest that a call has taken, in milliseconds, if it ended by itself. */
  latency = 0;
  hasDeadlocked = false;
  /** Why the latest calls under `linearizable` could not have shown a race. */
  advice: string | undefined = undefined;
}
