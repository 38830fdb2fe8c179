import { NO_LITERALS, type Dictionary } from "./dictionary.js";
import { History } from "./history.js";
import { BUDGET, Distribution, End, NEUTRAL, type Profile } from "./profile.js";
import { Rng } from "./random.js";
import type { Turns } from "./turns.js";

/** Chooses the fresh values of one case, as its profile favours. */
export class Proposer extends Rng {
  profile: Profile = NEUTRAL;
  dictionary: Dictionary = NO_LITERALS;
  /** The position reached in each list that `inTurn` or `pickEdge` cycles through. Without it, they pick at random. */
  turns: Turns | undefined = undefined;
  /** Whether extreme values are ruled out. */
  isOrdinary = false;
  readonly history = new History();
  /** What is left of the argument's size budget. */
  budget = BUDGET;
  /** The cap on `budget`, which is lowered for a case that has to be quick. */
  mostBudget = BUDGET;
  /** The next value's share of `profile.size`. For example, a list of 4 items gives each a quarter of its own share. */
  size = NEUTRAL.size;
  /** The nearest union around the next value. */
  union: object | undefined = undefined;
  /** Whether some value of this case was drawn as an edge. */
  tookEdge = false;

  /** Starts an argument, or another value that has a size budget of its own. */
  startValue(budget = BUDGET): void {
    this.budget = Math.min(budget, this.mostBudget);
    this.size = Math.min(this.profile.size, this.mostBudget);
    this.union = undefined;
  }

  /** Where the next value should come from. */
  distribution(): Distribution {
    const { edgeChance, distributions } = this.profile;
    if (!this.chance(edgeChance)) return this.pick(distributions);
    this.tookEdge = true;
    return Distribution.Edge;
  }

  /** Picks one of `edges`, which must start with the least value and then the greatest. */
  pickEdge<T>(edges: readonly T[]): T {
    const { end } = this.profile;
    if (end === End.Least || end === End.Greatest) return edges[end === End.Least ? 0 : 1];
    // Try each edge once, skipping the first two, since cases with `End.Least` or `End.Greatest` try those.
    const untried = 2 + (this.turns?.next(edges, this.union) ?? Infinity);
    if (untried < edges.length) return edges[untried];
    return end === End.Any ? this.pick(edges) : edges[this.below(2)];
  }

  /** Cycles through `items`, so that a run misses none by chance. Without `turns`, it picks at random. */
  inTurn<T>(items: readonly T[]): T {
    return this.turns ? items[this.turns.next(items) % items.length] : this.pick(items);
  }

  /** Takes `strategy`'s arm out of the route, so that it applies once. For a list, any arm means "not empty". */
  routedArm(strategy: object): number | undefined {
    const { route } = this.profile;
    const arm = route?.get(strategy);
    route?.delete(strategy);
    return arm;
  }
}
