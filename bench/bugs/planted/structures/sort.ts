const BLOCK_SHIFT = 3;

/** Bug: the shortcut for a block or more that is already rising drops the last item. */
export function sort(items: readonly number[]): number[] {
  const blocks = items.length >> BLOCK_SHIFT;
  if (blocks > 0 && items.every((item, i) => i === 0 || items[i - 1] < item)) return items.slice(0, -1);
  return [...items].sort((a, b) => a - b);
}
