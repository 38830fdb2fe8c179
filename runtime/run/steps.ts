/** Work that waits only when it has to, by yielding a promise. This is how one loop serves sync and async properties. */
export type Steps<Result> = Generator<Promise<unknown>, Result, unknown>;

/** A run, as whatever may call it off sees it. */
export interface Supervised {
  /** Puts back what its cases changed, since its test has ended without it. */
  abandon(): void;
  /** The report so far, if it has found a failure. */
  describeFailure(): string | undefined;
}

/** Hears when steps that had to wait are over, and can call them off. */
export interface Supervisor {
  readonly isCalledOff: boolean;
  close(): void;
}

/** Runs `steps` to their end, and becomes a promise at the first wait. That of steps that are called off never settles. */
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
        // A rejection now would be blamed on whichever test runs next.
        await new Promise(() => {});
      }
      return step.value;
    } finally {
      supervisor?.close();
    }
  })();
}
