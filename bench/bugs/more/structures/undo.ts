export type Action = "type" | "undo" | "save" | "select";

const CAPACITY = 12;

/** Saving empties the history. Bug: an edit past the capacity should drop the oldest, but only counts on. */
export function deepestHistory(actions: readonly Action[]): number {
  let [depth, deepest] = [0, 0];
  for (const action of actions) {
    if (action === "type") depth++;
    else if (action === "undo") depth = Math.max(depth - 1, 0);
    else if (action === "save") depth = 0;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

export const fitsHistory = (depth: number): boolean => depth <= CAPACITY;
