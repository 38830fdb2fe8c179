/** Does `work` for each item, with `jobs` processes at once. Those that no other item is waiting for share one. */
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
