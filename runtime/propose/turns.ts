/** The position that a series of cases has reached in each list of values that it cycles through. */
export class Turns {
  /** Maps `items`, then `place`, to a count. The maps are weak, since `flatMap` makes new lists for each case. */
  private readonly counts = new WeakMap<object, WeakMap<object, number>>();

  /** Counts the earlier calls with the same `items` and `place`. A `place`, such as a union, gets a separate count. */
  next(items: readonly unknown[], place: object = items): number {
    let places = this.counts.get(items);
    if (places === undefined) this.counts.set(items, (places = new WeakMap()));
    const count = places.get(place) ?? 0;
    places.set(place, count + 1);
    return count;
  }
}
