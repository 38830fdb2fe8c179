/**
 * Calls `work` for each item, using at most `jobs` processes at once. `workers` is how many processes the item may use.
 * It is 1 unless more processes are free than items are left: with 8 free and 2 items left, each item gets 4.
 */
export async function inParallel<T>(
  items: readonly T[],
  jobs: number,
  work: (item: T, workers: number) => Promise<void>,
): Promise<void> {
  const running = new Set<Promise<void>>();
  let free = jobs;
  for (const [at, item] of items.entries()) {
    while (free === 0) await Promise.race(running);
    const workers = Math.ceil(free / (items.length - at));
    free -= workers;
    const done: Promise<void> = work(item, workers).then(() => {
      free += workers;
      running.delete(done);
    });
    running.add(done);
  }
  await Promise.all(running);
}
