import { NO_LITERALS, type Dictionary } from "./dictionary.js";
import { History } from "./history.js";
import { BUDGET, Distribution, End, NEUTRAL, type Profile } from "./profile.js";
import { Rng } from "./random.js";
import type { Turns } from "./turns.js";

/** Chooses the fresh values of one case, as its profile favours. */
export class Proposer extends Rng {
  profile: Profile = NEUTRAL;
  dictionary: Dictionary = NO_LITERALS;
  /** Without it, what would be taken in turn is picked by chance. */
  turns: Turns | undefined = undefined;
  /** No value is an extreme one. */
  isOrdinary = false;
  readonly history = new History();
  /** What is left of the argument's size budget. */
  budget = BUDGET;
  /** Less than usual in a case that has to be quick. */
  mostBudget = BUDGET;
  /** The profile's size, divided among the items of the lists around the next value. */
  size = NEUTRAL.size;
  /** The nearest union around the next value. */
  union: object | undefined = undefined;
  /** Some value was an edge. */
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

  /** One of `edges`, of which the first is the least value and the second the greatest. */
  pickEdge<T>(edges: readonly T[]): T {
    const { end } = this.profile;
    if (end === End.Least || end === End.Greatest) return edges[end === End.Least ? 0 : 1];
    // The first two have cases of their own.
    const untried = 2 + (this.turns?.next(edges, this.union) ?? Infinity);
    if (untried < edges.length) return edges[untried];
    return end === End.Any ? this.pick(edges) : edges[this.below(2)];
  }

  /** The next of `items`, so that a run misses none by chance. */
  inTurn<T>(items: readonly T[]): T {
    return this.turns ? items[this.turns.next(items) % items.length] : this.pick(items);
  }

  /** The arm that the case's route asks of a union or a list. It asks only once. */
  routedArm(strategy: object): number | undefined {
    const { route } = this.profile;
    const arm = route?.get(strategy);
    route?.delete(strategy);
    return arm;
  }
}
