import type { Dictionary } from "../choices/dictionary.js";
import { nodesOf, type Span } from "../choices/span.js";
import type { Comparison } from "./probes.js";

/** Below the goal of `target`, since those of the probes go up from zero. */
const FIRST_GOAL = -2;

/**
 * The states of a machine that runs from a table. After `state = next[state][event]` every step takes the same
 * branches, and the only sign of progress is that `state === "done"` sees another of the code's own words.
 */
export class States {
  private readonly goals: Map<unknown, number>;

  constructor({ near, far }: Dictionary) {
    const words = [...(near.strings ?? []), ...(far.strings ?? [])];
    this.goals = new Map(words.map((word, at) => [word, FIRST_GOAL - at]));
  }

  /** The goals of the words that `comparisons` saw, but for those that the case itself brought. */
  reachedBy(root: Span, comparisons: readonly Comparison[]): number[] {
    const words = new Set(comparisons.map(({ seen }) => seen).filter((seen) => this.goals.has(seen)));
    const texts = words.size > 0 ? nodesOf(root).map(({ span }) => String(span.choice)) : [];
    return [...words]
      .filter((word) => !texts.some((text) => text.includes(word as string)))
      .map((word) => this.goals.get(word) as number);
  }
}
