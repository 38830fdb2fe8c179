/** A generator that yields a promise only when it has to wait, so that one loop serves sync and async properties. */
export type Steps<Result> = Generator<Promise<unknown>, Result, unknown>;

/** The methods of a run that are needed to cancel it. */
export interface Supervised {
  /** Undoes the effects of the run's cases, because its test has ended before the run did. */
  abandon(): void;
  /** The report so far, if it has found a failure. */
  describeFailure(): string | undefined;
}

/** Watches steps that have become async. `isCalledOff` cancels them, and `close` is called when they finish. */
export interface Supervisor {
  readonly isCalledOff: boolean;
  close(): void;
}

/** Runs `steps` to the end. Returns a promise if they ever yield, which never settles if they are cancelled. */
export function drive<Result>(steps: Steps<Result>, supervise?: () => Supervisor): Result | Promise<Result> {
  const first = steps.next();
  if (first.done) return first.value;
  const supervisor = supervise?.();
  return (async () => {
    try {
      let step: IteratorResult<Promise<unknown>, Result> = first;
      for (; !step.done; step = steps.next()) {
        await step.value;
        if (!supervisor?.isCalledOff) continue;
        steps.return(undefined as Result);
        // Never settle, since a rejection would be blamed on whichever test runs next.
        await new Promise(() => {});
      }
      return step.value;
    } finally {
      supervisor?.close();
    }
  })();
}
