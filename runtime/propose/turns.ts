/** How far a series of cases has got through each list of values that it takes in turn. */
export class Turns {
  /** Weak, since `flatMap` makes new strategies, with new lists, for each case. */
  private readonly counts = new WeakMap<object, WeakMap<object, number>>();

  /** How often `items` has been asked for before. Each `place` has a count of its own. */
  next(items: readonly unknown[], place: object = items): number {
    let places = this.counts.get(items);
    if (places === undefined) this.counts.set(items, (places = new WeakMap()));
    const count = places.get(place) ?? 0;
    places.set(place, count + 1);
    return count;
  }
}
