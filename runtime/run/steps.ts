/** Work that waits only when it has to, by yielding a promise. This is how one loop serves sync and async properties. */
export type Steps<Result> = Generator<Promise<unknown>, Result, unknown>;

/** Runs `steps` to their end, and becomes a promise at the first wait. */
export function drive<Result>(steps: Steps<Result>): Result | Promise<Result> {
  const first = steps.next();
  if (first.done) return first.value;
  return (async () => {
    let step: IteratorResult<Promise<unknown>, Result> = first;
    while (!step.done) step = steps.next(await step.value);
    return step.value;
  })();
}
