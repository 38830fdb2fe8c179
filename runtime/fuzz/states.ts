import type { Dictionary } from "../propose/dictionary.js";
import { nodesOf, type Span } from "../choices/span.js";
import type { Comparison } from "../search/feedback/comparisons.js";

/**
 * The states of a machine that runs from a table. After `state = next[state][event]` every step takes the same
 * branches, and the only sign of progress is that `state === "done"` sees another of the code's own words.
 */
export class States {
  private readonly numbers: Map<unknown, number>;

  constructor({ near, far }: Dictionary) {
    const words = [...(near.strings ?? []), ...(far.strings ?? [])];
    this.numbers = new Map(words.map((word, at) => [word, at]));
  }

  /** A number for each word that `comparisons` saw, except the words that came from the input. */
  reachedBy(root: Span, comparisons: readonly Comparison[]): number[] {
    const words = new Set(comparisons.map(({ seen }) => seen).filter((seen) => this.numbers.has(seen)));
    const texts = words.size > 0 ? nodesOf(root).map(({ span }) => String(span.choice)) : [];
    return [...words]
      .filter((word) => !texts.some((text) => text.includes(word as string)))
      .map((word) => this.numbers.get(word) as number);
  }
}
