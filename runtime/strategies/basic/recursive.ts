import type { Fitting } from "../../choices/fitting.js";
import type { Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";

/** What each level of recursion takes from the size budget. */
export const COST_PER_LEVEL = 4;

const settled = new WeakSet<BaseStrategy<unknown>>();

/** Computes `cost` for each recursive strategy that `root` reaches, by iterating until no cost changes. */
export function settle(root: BaseStrategy<unknown>): void {
  if (!root.unbounded || settled.has(root)) return;
  const open = new Set([root]);
  for (const strategy of open) {
    for (const part of strategy.parts()) if (part.unbounded && !settled.has(part)) open.add(part);
  }
  const innermostFirst = [...open].reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const strategy of innermostFirst) {
      const cost = strategy.leastCost();
      changed ||= cost !== strategy.cost;
      strategy.cost = cost;
    }
  }
  for (const strategy of open) settled.add(strategy);
}

/** A strategy that may contain itself. Each level spends size budget, and unions stop recursing once it runs out. */
export class Recursive<T> extends BaseStrategy<T> {
  override cost = Infinity;
  override unbounded = true;
  override nested = true;
  private resolved: BaseStrategy<T> | undefined = undefined;

  constructor(private readonly resolve: () => BaseStrategy<T>) {
    super();
  }

  get inner(): BaseStrategy<T> {
    return (this.resolved ??= this.resolve());
  }

  override parts(): readonly BaseStrategy<unknown>[] {
    return [this.inner];
  }

  override leastCost(): number {
    return this.inner.cost + 1;
  }

  generate(source: Source): T {
    // With no size budget left, this takes the simplest value. A union cannot detect recursion that goes through
    // `flatMap`, so it would never stop recursing.
    if (source.budget <= 0 && !this.inner.unbounded && source.upcoming() === FRESH) {
      return source.recorded(() => {
        source.tree.improvise(undefined);
        return this.inner.generate(source);
      });
    }
    const own = Math.max(0, Math.min(source.budget, source.size));
    // Holds back some budget for later siblings. Otherwise the first child spends it all and every tree leans left.
    const held = Math.max(0, source.budget) - own + source.below(own * source.profile.siblingShare);
    source.budget -= held + COST_PER_LEVEL;
    const value = this.inner.generate(source);
    source.budget = Math.max(0, source.budget) + held;
    return value;
  }

  stored(span: Span): unknown {
    return this.inner.stored(span);
  }

  fit(value: unknown, fitting: Fitting): Plan {
    return this.inner.fit(value, fitting);
  }
}
