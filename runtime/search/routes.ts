import { scattered } from "../propose/random.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { End, type Profile } from "../propose/profile.js";
import { isOn } from "../propose/weights.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";

const MAX_FORKS = 8192;
/** How many of the shallowest routes every run takes first. The seed picks where to start among the others. */
const ALWAYS_TAKEN = 128;
const STEERS = isOn("schedule: routes");

/** A decision on the way to a part of a value: a union's arm, or a list that is not empty. */
interface Fork {
  readonly at: BaseStrategy<unknown>;
  readonly arm: number;
  readonly previous: Fork | undefined;
  readonly next: Fork[];
}

/** Every fork below `roots`, shallowest first. A fork that has several paths to it is listed by the shortest. */
function forksOf(roots: readonly BaseStrategy<unknown>[]): Fork[] {
  const forks: Fork[] = [];
  const reached = new Map<BaseStrategy<unknown>, Fork | undefined>(roots.map((root) => [root, undefined]));
  for (const [strategy, previous] of reached) {
    if (forks.length > MAX_FORKS) break;
    strategy.parts().forEach((_, position, parts) => {
      // Scatter the arms of a very large union, since a run reaches only some and they should not all be adjacent.
      const arm = parts.length > ALWAYS_TAKEN ? scattered(position, parts.length) : position;
      const part = parts[arm];
      let fork = previous;
      if (strategy instanceof Union || strategy instanceof List) {
        fork = { at: strategy, arm, previous, next: [] };
        forks.push(fork);
        previous?.next.push(fork);
      }
      if (!reached.has(part)) reached.set(part, fork);
    });
  }
  return forks;
}

/** Steers the first cases of a run so that between them they take every arm. All else about them stays random. */
export class Routes {
  private readonly ends: Fork[] = [];

  constructor(roots: readonly BaseStrategy<unknown>[]) {
    const taken = new Set<Fork>();
    for (const start of forksOf(roots)) {
      if (taken.has(start)) continue;
      let end = start;
      while (end.next.length > 0) taken.add((end = end.next[0]));
      this.ends.push(end);
    }
  }

  /** How many cases it takes to follow each route once. */
  get count(): number {
    return Math.max(1, this.ends.length);
  }

  /** Sets the route of case `index`. Each route is taken twice: with minimum values, and with maximum values. */
  steer(profile: Profile, index: number, seed: number): void {
    const { count } = this;
    if (index >= 2 * count || !STEERS) return;
    let position = index % count;
    // Edges get rarer as a run goes on. So with many routes, alternate minimum and maximum from the first round.
    const isSecondRound = index >= count;
    const isGreatest = isSecondRound !== (count > 16 && position % 2 === 1);
    if (position >= ALWAYS_TAKEN) position = ALWAYS_TAKEN + ((position + seed) % (count - ALWAYS_TAKEN));
    const route = new Map<object, number>();
    for (let fork = this.ends.at(position); fork; fork = fork.previous) route.set(fork.at, fork.arm);
    profile.route = route;
    profile.end = isGreatest ? End.Greatest : End.Least;
  }
}
