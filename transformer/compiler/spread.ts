import { memo } from "./compiler.js";

export interface Contagion<Node> {
  importsOf(node: Node): readonly Node[];
  isSource(node: Node): boolean;
  /** Whether the fact spreads from `imported` to `importer`. By default it always does. */
  passes?(importer: Node, imported: Node): boolean;
}

/**
 * Returns a function that tests whether a fact, such as "reaches arbitype", spreads to a node from a source node that
 * it imports, directly or indirectly. Results are cached, so all calls together visit each edge once, even with cycles.
 */
export function spreading<Node>({ importsOf, isSource, passes }: Contagion<Node>): (node: Node) => boolean {
  const answers = new Map<Node, boolean>();
  return (start) => {
    const known = answers.get(start);
    if (known !== undefined) return known;
    const importers = new Map<Node, Node[]>([[start, []]]);
    const caught = new Set<Node>();
    for (const node of importers.keys()) {
      if (answers.get(node) ?? isSource(node)) caught.add(node);
      else if (!answers.has(node))
        for (const imported of importsOf(node)) memo(importers, imported, () => []).push(node);
    }
    for (const node of caught)
      for (const importer of importers.get(node) ?? [])
        if (!caught.has(importer) && (passes?.(importer, node) ?? true)) caught.add(importer);
    for (const node of importers.keys()) answers.set(node, caught.has(node));
    return caught.has(start);
  };
}
