/** What extensions keep for as long as one case or one run lasts. Strategies are shared between runs, and keep nothing. */
export class State {
  private entries: Map<object, unknown> | undefined = undefined;

  /** What is kept under `key`. The first call makes it. */
  of<T>(key: object, make: () => T): T {
    const entries = (this.entries ??= new Map());
    if (!entries.has(key)) entries.set(key, make());
    return entries.get(key) as T;
  }
}
