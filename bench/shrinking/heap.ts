import type { Int } from "arbitype";

/** As generated, each key is an increment on its parent's, so that every value is a valid heap. */
export type Heap = null | [Int<0, 1000>, Heap, Heap];

function withAbsoluteKeys(heap: Heap, parent: number): Heap {
  if (!heap) return null;
  const key = parent + heap[0];
  return [key, withAbsoluteKeys(heap[1], key), withAbsoluteKeys(heap[2], key)];
}

function merge(a: Heap, b: Heap): Heap {
  if (!a || !b) return a ?? b;
  const [low, high] = a[0] <= b[0] ? [a, b] : [b, a];
  return [low[0], merge(low[2], high), low[1]];
}

export const walk = (heap: Heap): number[] => (heap ? [heap[0], ...walk(heap[2]), ...walk(heap[1])] : []);

/** Bug: merges once and walks the rest, where it should merge after every key. */
export function sortedKeys(increments: Heap): number[] {
  const heap = withAbsoluteKeys(increments, 0);
  return heap ? [heap[0], ...walk(merge(heap[1], heap[2]))] : [];
}
