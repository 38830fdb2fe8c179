import { expect, test } from "vitest";
import { spreading } from "../../../transformer/compiler/spread.js";

test("on random graphs, it agrees with a search from each node, and lists each node's imports once", () => {
  let state = 3;
  const below = (count: number) => (state = (state * 48271) % 2147483647) % count;
  for (let round = 0; round < 100; round++) {
    const edges = Array.from({ length: 30 }, () => Array.from({ length: below(3) }, () => below(30)));
    const passes = (from: number, to: number) => (from + to) % 5 !== 0;
    const asked: number[] = [];
    const has = spreading<number>({
      importsOf: (node) => (asked.push(node), edges[node]),
      isSource: (node) => node % 10 === 9,
      passes,
    });
    const searched = edges.map((_, start) => {
      const reached = new Set([start]);
      for (const node of reached) for (const next of edges[node]) if (passes(node, next)) reached.add(next);
      return [...reached].some((node) => node % 10 === 9);
    });
    expect(edges.map((_, node) => has(node))).toEqual(searched);
    expect(asked).toEqual([...new Set(asked)]);
  }
});
