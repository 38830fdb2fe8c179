/** Extensions' data for one case or one run. Strategies cannot hold it, since they are shared between runs. */
export class State {
  private entries: Map<object, unknown> | undefined = undefined;

  /** Returns the value stored under `key`. The first call creates it with `make`. */
  of<T>(key: object, make: () => T): T {
    const entries = (this.entries ??= new Map());
    if (!entries.has(key)) entries.set(key, make());
    return entries.get(key) as T;
  }
}
