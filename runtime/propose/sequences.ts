/** Edits of a sequence, whether it holds a list's items or the characters, tokens or lines of a text. */
import type { Rng } from "./random.js";
import { weighted } from "./weights.js";

interface Spot {
  /** An item's position. */
  at: number;
  /** A gap between items, where something may go. */
  gap: number;
}

type Edit = <T>(items: readonly T[], spot: Spot, fresh: () => T) => T[];

/** Edits that add items have the most weight, since a bug is likelier in a longer sequence. */
const EDITS = weighted<Edit>({
  insert: [5, (items, { gap }, fresh) => items.toSpliced(gap, 0, fresh())],
  insertSeveral: [2, (items, { gap }, fresh) => items.toSpliced(gap, 0, fresh(), fresh(), fresh())],
  copy: [2, (items, { at, gap }) => items.toSpliced(gap, 0, items[at])],
  double: [2, (items, { at }) => items.toSpliced(at, 0, ...items.slice(at, at + 2))],
  remove: [3, (items, { at }) => items.toSpliced(at, 1)],
  replace: [2, (items, { at }, fresh) => items.with(at, fresh())],
  move: [2, (items, { at, gap }) => items.toSpliced(at, 1).toSpliced(gap, 0, items[at])],
  reverse: [1, (items) => items.toReversed()],
  shift: [1, (items, _, fresh) => [...items.slice(1), fresh()]],
});

/** The chance of choosing the end of the sequence outright, which makes it the likeliest gap. */
const AT_THE_END = 0.3;

/** Returns a copy of `items` with one random edit. `fresh` generates a new item. */
export function editSequence<T>(items: readonly T[], rng: Rng, fresh: () => T): T[] {
  const { length } = items;
  if (length === 0) return [fresh()];
  const gap = rng.chance(AT_THE_END) ? length : rng.below(length + 1);
  return rng.pick(EDITS)(items, { at: rng.below(length), gap }, fresh);
}
