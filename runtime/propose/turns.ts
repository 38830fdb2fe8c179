/** The position that a series of cases has reached in each list of values that it cycles through. */
export class Turns {
  /** The counts by list and then by place. The maps are weak, since `flatMap` makes new lists for each case. */
  private readonly counts = new WeakMap<object, WeakMap<object, number>>();

  /** Returns how often it was called before with the same `items` and `place`. */
  next(items: readonly unknown[], place: object = items): number {
    let places = this.counts.get(items);
    if (places === undefined) this.counts.set(items, (places = new WeakMap()));
    const count = places.get(place) ?? 0;
    places.set(place, count + 1);
    return count;
  }
}
