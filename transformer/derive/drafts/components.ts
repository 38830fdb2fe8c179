import type { SchemaId } from "../../../runtime/schema.js";

/**
 * The strongly connected components reachable from `root`, each listed after the components that it refers to. This is
 * Tarjan's algorithm, with an explicit stack in place of recursion.
 */
export function components(root: SchemaId, next: (id: SchemaId) => SchemaId[]): SchemaId[][] {
  const found: SchemaId[][] = [];
  const lowest = new Map<SchemaId, number>();
  const open: SchemaId[] = [];
  const frames: { id: SchemaId; order: number; parts: SchemaId[] }[] = [];
  const enter = (id: SchemaId): void => {
    frames.push({ id, order: lowest.size, parts: next(id).reverse() });
    lowest.set(id, lowest.size);
    open.push(id);
  };
  for (enter(root); frames.length > 0;) {
    const { id, order, parts } = frames[frames.length - 1];
    const part = parts.at(-1);
    if (part === undefined) {
      frames.pop();
      if (lowest.get(id) !== order) continue;
      found.push(open.splice(open.lastIndexOf(id)));
      for (const member of found[found.length - 1]) lowest.set(member, Infinity);
    } else if (lowest.has(part)) {
      lowest.set(id, Math.min(lowest.get(id) as number, lowest.get(parts.pop() as SchemaId) as number));
    } else {
      enter(part);
    }
  }
  return found;
}
