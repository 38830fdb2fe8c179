/** Stored arguments keep the names of their parameters, so that they still replay after the signature changes. */

export const namesOf = new WeakMap<readonly unknown[], readonly string[]>();

export function named<T extends unknown[]>(values: T, names: readonly string[] | undefined): T {
  if (names?.length) namesOf.set(values, names);
  return values;
}

/**
 * Each name's index in `old`. A name that is not in `old` is taken to be a renaming of the name at the same index. If
 * that old name is still in `names`, the new one gets -1.
 */
export function positionsIn(old: readonly string[], names: readonly string[]): number[] {
  return names.map((name, position) =>
    old.includes(name) ? old.indexOf(name) : names.includes(old[position]) ? -1 : position,
  );
}
