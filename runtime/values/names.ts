/** Stored arguments keep the names of their parameters, so that they outlive a change to the signature. */

export const namesOf = new WeakMap<readonly unknown[], readonly string[]>();

export function named<T extends unknown[]>(values: T, names: readonly string[] | undefined): T {
  if (names?.length) namesOf.set(values, names);
  return values;
}

/** For each of `names`, its position among `old`, or -1. A name that is new takes the place of one that is gone. */
export function positionsIn(old: readonly string[], names: readonly string[]): number[] {
  return names.map((name, position) =>
    old.includes(name) ? old.indexOf(name) : names.includes(old[position]) ? -1 : position,
  );
}
