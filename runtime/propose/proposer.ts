import { NO_LITERALS, type Dictionary } from "./dictionary.js";
import { History } from "./history.js";
import { BUDGET, Distribution, End, NEUTRAL, type Profile } from "./profile.js";
import { Rng } from "./random.js";
import type { Turns } from "./turns.js";

/** Chooses the fresh values of one case, as its profile favours. */
export class Proposer extends Rng {
  profile: Profile = NEUTRAL;
  dictionary: Dictionary = NO_LITERALS;
  /** Tracks the lists whose values are taken in turn. If it is `undefined`, those values are picked at random. */
  turns: Turns | undefined = undefined;
  /** Whether extreme values are ruled out. */
  isOrdinary = false;
  readonly history = new History();
  /** What is left of the argument's size budget. */
  budget = BUDGET;
  /** The cap on `budget`, which is lowered for a case that has to be quick. */
  mostBudget = BUDGET;
  /** The profile's size, divided among the items of the lists around the next value. */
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
    // Take the edges in turn from the third on, since `End.Least` and `End.Greatest` cover the first two.
    const untried = 2 + (this.turns?.next(edges, this.union) ?? Infinity);
    if (untried < edges.length) return edges[untried];
    return end === End.Any ? this.pick(edges) : edges[this.below(2)];
  }

  /** Cycles through `items`, so that a run misses none by chance. Without `turns`, it picks at random. */
  inTurn<T>(items: readonly T[]): T {
    return this.turns ? items[this.turns.next(items) % items.length] : this.pick(items);
  }

  /** Returns the arm that the case's route sets for a union or a list, and removes it so that it applies only once. */
  routedArm(strategy: object): number | undefined {
    const { route } = this.profile;
    const arm = route?.get(strategy);
    route?.delete(strategy);
    return arm;
  }
}
