import { accepts, Fitting, Misfit } from "../../choices/fitting.js";
import { Rng, fraction, hashText } from "../../propose/random.js";
import type { Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { isPlainObject, Made } from "../../values/made.js";
import { cut, print } from "../../values/print.js";
import { Constant } from "./constant.js";
import { settle } from "./recursive.js";

/** With this much of the size budget left, a recursive union favours the arms that recurse. */
const ROOMY = 24;

function nameOfConstant(arm: BaseStrategy<unknown>): string[] {
  const { name, value } = arm as Constant<unknown>;
  return typeof value === "symbol" ? [] : [name ?? print(value, 80)];
}

function holdsMade(value: unknown): boolean {
  return (
    value instanceof Made ||
    ((Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(holdsMade))
  );
}

/** One of several strategies. An earlier arm is simpler than a later one of the same size. */
export class Union<T> extends BaseStrategy<T> {
  /** Mixed with the profile's `swarm` in `chooseSubset`, so that each union gets its own subset of arms. */
  private readonly identity: number;
  /** The cumulative weights, scaled to end at 1. */
  private readonly thresholds: number[] | undefined;
  private readonly isOfConstants: boolean;
  private exits: number[] | undefined = undefined;
  /** The arms that recurse. */
  private growing: number[] | undefined = undefined;
  private cheapest = 0;
  private subset = { swarm: 0, start: 0, stride: 1, size: 1 };

  /** `name` distinguishes unions with the same number of arms, so that a case can favour different arms in each. */
  constructor(
    readonly arms: readonly BaseStrategy<T>[],
    weights?: readonly number[],
    name = "",
  ) {
    super();
    this.inherit(arms.reduce((count, arm) => count + arm.count, 0));
    this.identity = hashText(name) + arms.length;
    const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? 0;
    let reached = 0;
    this.thresholds = weights?.map((weight) => (reached += weight) / total);
    this.isOfConstants = arms.every((arm) => arm instanceof Constant);
  }

  override parts(): readonly BaseStrategy<unknown>[] {
    return this.arms;
  }

  override leastCost(): number {
    return this.arms.reduce((cost, arm) => Math.min(cost, arm.cost), Infinity);
  }

  /** Finds and caches the arms that are sure to terminate: cheap arms with no recursion, or else the cheapest arms. */
  private findExits(): number[] {
    settle(this);
    const positions = this.arms.map((_, position) => position);
    const cheapest = positions.filter((position) => this.arms[position].cost === this.cost);
    this.cheapest = cheapest[0];
    const bounded = positions.filter(
      (position) => !this.arms[position].unbounded && this.arms[position].cost <= 4 * this.cost,
    );
    return (this.exits = bounded.length > 0 ? bounded : cheapest);
  }

  private randomArm(source: Source): number {
    const routed = source.routedArm(this);
    if (routed !== undefined) return routed;
    if (this.unbounded && source.budget <= 0) return source.pick(this.exits ?? this.findExits());
    if (this.thresholds !== undefined) {
      source.tally.followedWeights = true;
      const share = fraction(source);
      return this.thresholds.findIndex((threshold) => share < threshold);
    }
    const { swarm, secondArmChance } = source.profile;
    const { length } = this.arms;
    if (length === 2 && (swarm === 0 || secondArmChance !== 0.5 || this.unbounded))
      return Number(source.chance(secondArmChance));
    // With plenty of budget left, favours the arms that recurse, since a value that ends at once would waste it.
    if (this.unbounded && source.budget > ROOMY && source.coin())
      return source.pick((this.growing ??= this.arms.flatMap((arm, at) => (arm.unbounded ? at : []))));
    if (swarm === 0) return source.below(length) | 0;
    if (swarm !== this.subset.swarm) this.chooseSubset(swarm);
    const { start, stride, size } = this.subset;
    return (start + stride * (source.below(size) | 0)) % length;
  }

  /** Limits the case with seed `swarm` to `size` arms, usually few: those at `start`, `start + stride` and so on. */
  private chooseSubset(swarm: number): void {
    const rng = new Rng().reseed(swarm, this.identity);
    const { length } = this.arms;
    const size = 1 + Math.floor(fraction(rng) ** 2 * length);
    this.subset = { swarm, size, start: rng.below(length), stride: 1 + rng.below(length - 1) };
  }

  private armFor(plan: Plan, source: Source): number {
    if (plan === FRESH) return source.decide(this.arms.length) ?? this.randomArm(source);
    const isPlanned = typeof plan?.choice === "number" && plan.children.length > 0 && this.arms[plan.choice];
    return isPlanned ? (plan.choice as number) : this.simplestArm;
  }

  get isWeighted(): boolean {
    return this.thresholds !== undefined;
  }

  get simplestArm(): number {
    if (this.exits === undefined) this.findExits();
    return this.cheapest;
  }

  generate(source: Source): T {
    const plan = source.open(this);
    let arm = this.armFor(plan, source);
    const outer = source.union;
    source.union = this;
    let value: T;
    if (source.ties?.covers(this))
      [arm, value] = source.ties.drawArm(this, arm, plan === FRESH, source) as [number, T];
    else value = this.arms[arm].generate(source);
    source.union = outer;
    source.close(arm);
    return value;
  }

  stored(span: Span): unknown {
    const arm = span.choice as number;
    const value = this.arms[arm].stored(span.children[0]);
    // Stores the arm's position too if an earlier arm would fit the value, as when two `map`s have similar inputs.
    const ambiguous =
      arm > 0 &&
      !span.shown &&
      holdsMade(value) &&
      this.arms.some((earlier, at) => at < arm && fitsAsItIs(earlier, value));
    return ambiguous ? new Made("union arm", [arm, value], () => print(value)) : value;
  }

  fit(value: unknown, fitting: Fitting): Plan {
    const seen = fitting.seen.get(this) ?? new Map();
    fitting.seen.set(this, seen);
    const result = (typeof value === "object" && seen.get(value)) || this.bestFit(value, fitting);
    seen.set(value, result);
    if (result instanceof Misfit) throw result.copy();
    fitting.changes += result.changes;
    return result.plan;
  }

  private bestFit(stored: unknown, fitting: Fitting): { plan: Plan; changes: number } | Misfit {
    const named = stored instanceof Made && stored.maker === "union arm";
    const value = named ? stored.from[1] : stored;
    const order = this.arms.map((_, arm) => arm);
    if (named && this.arms[stored.from[0] as number]) order.unshift(stored.from[0] as number);
    const before = fitting.changes;
    let best: { plan: Plan; changes: number } | undefined;
    let closest = new Misfit(
      value,
      this.isOfConstants
        ? `one of ${cut(this.arms.flatMap(nameOfConstant).join(", "), 80)}`
        : "one of its union's arms",
    );
    for (const arm of order) {
      try {
        fitting.changes = 0;
        const plan = { choice: arm, children: [this.arms[arm].fit(value, fitting)] };
        if (best === undefined || fitting.changes < best.changes) best = { plan, changes: fitting.changes };
        if (best.changes === 0) break;
      } catch (thrown) {
        if (!(thrown instanceof Misfit)) throw thrown;
        const isOnlyChoice =
          this.arms.length === 2 && this.arms[0] instanceof Constant && !this.isOfConstants;
        // A wrong discriminant, such as `kind`, only shows that this is the wrong arm, so that error is not reported.
        const isOtherArm = thrown.isOfConstant && thrown.path.length === 1;
        if ((thrown.path.length > closest.path.length && !isOtherArm) || isOnlyChoice) closest = thrown;
      }
    }
    fitting.changes = before;
    return best ?? closest;
  }
}

function fitsAsItIs(strategy: BaseStrategy<unknown>, value: unknown): boolean {
  const fitting = new Fitting();
  return accepts(strategy, value, fitting) && fitting.changes === 0;
}

/** A union of the arms whose weight is above zero, or the only such arm. */
export function unionOf<T>(
  arms: readonly BaseStrategy<T>[],
  weights?: readonly number[],
  name?: string,
): BaseStrategy<T> {
  const possible = weights ? arms.filter((_, arm) => weights[arm] > 0) : arms;
  if (possible.length === 0)
    throw new RangeError("A choice needs at least one option with a weight above zero.");
  return possible.length === 1
    ? possible[0]
    : new Union(
        possible,
        weights?.filter((weight) => weight > 0),
        name,
      );
}
