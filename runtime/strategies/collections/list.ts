import { Misfit, type Fitting } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { remake, type Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { fingerprint } from "../../values/fingerprint.js";
import { ascending } from "../../values/order.js";
import { COST_PER_LEVEL, settle } from "../basic/recursive.js";
import { Sizes } from "../basic/sizes.js";

/** Sizes that are each within their limit can still multiply past any memory. */
const MAX_PARTS = 100_000_000;

export interface ListRules<T> {
  /** No two items have the same key, as a `Set` compares them. */
  keyOf?: (item: T) => unknown;
  sorted?: boolean;
}

/** Equal for structurally equal items. */
export function structuralKey(item: unknown): unknown {
  return typeof item === "number" ? item : fingerprint(item, [], true);
}

export class List<T> extends BaseStrategy<T[]> {
  override isContainer = true;
  override isList = true;
  readonly sizes: Sizes;

  /** Throws `Unsatisfiable` if there are too few distinct items for the least size. */
  constructor(
    readonly item: BaseStrategy<T>,
    { min, max }: { min: number; max: number },
    private readonly rules: ListRules<T> = {},
  ) {
    super();
    if (rules.keyOf && min > item.mostValues)
      throw new Unsatisfiable(`it needs ${min} distinct members, and only ${item.count} exist`);
    // A vast domain is no reason to aim at a vast list.
    this.sizes = new Sizes(min, rules.keyOf && item.mostValues <= 256 ? Math.min(max, item.count) : max);
    this.inherit(this.countLists());
    if (this.cost > MAX_PARTS && this.cost < Infinity)
      throw new Unsatisfiable(`its smallest value has over ${MAX_PARTS} parts`);
  }

  get isDistinct(): boolean {
    return this.rules.keyOf !== undefined;
  }

  private countLists(): number {
    let total = 0;
    for (let size = 0, lists = 1; size <= this.sizes.max; size++) {
      if (size >= this.sizes.min) total += lists;
      if (total > 2 ** 32 || size > 1024) return Infinity;
      lists *= this.item.count - (this.rules.keyOf ? size : 0);
      if (this.sizes.max === Infinity) return Infinity;
    }
    return total;
  }

  override parts(): readonly BaseStrategy<unknown>[] {
    return [this.item];
  }

  override leastCost(): number {
    return 1 + (this.sizes.min && this.sizes.min * this.item.cost);
  }

  protected randomSize(source: Source): number {
    const { item, sizes } = this;
    if (item.cost === Infinity) settle(item);
    const least = source.routedArm(this) === undefined ? 0 : Math.min(1, sizes.max);
    if (item.unbounded && source.budget <= 0) return Math.max(least, sizes.min);
    // A recursive item needs room to grow.
    const cost = item.unbounded ? 3 * (item.cost + COST_PER_LEVEL) : item.cost;
    const size = sizes.draw(source, source.distribution(), cost);
    source.budget -= item.unbounded ? size : size * cost;
    return Math.max(least, size);
  }

  private sizeFor(plan: Plan, source: Source): number {
    const { min, max } = this.sizes;
    if (plan !== FRESH) return Math.max(min, Math.min(max, plan?.children.length ?? 0));
    const decided = source.decide(max - min + 1);
    return decided === undefined ? this.randomSize(source) : min + decided;
  }

  generate(source: Source): T[] {
    const plan = source.open(this);
    const size = this.sizeFor(plan, source);
    const isRandom = plan === FRESH && !source.recording?.decider;
    const { keyOf, sorted } = this.rules;
    const whole = source.size;
    // Recursive items share the budget instead.
    if (size > 1 && !this.item.unbounded) source.size = Math.ceil(whole / size);
    const items = keyOf
      ? this.drawDistinct(source, size, isRandom ? size : this.sizes.min, keyOf)
      : this.item.generateMany(source, size);
    source.size = whole;
    const span = source.close();
    // Numbers rise as they are drawn, which strings cannot.
    const order = sorted ? 1 : isRandom && typeof items[0] === "string" ? source.profile.order : 0;
    return order === 0 ? items : sort(items, order, span);
  }

  /** A repeat is dropped. If that leaves too few, more are drawn evenly until there are enough. */
  private drawDistinct(source: Source, size: number, wanted: number, keyOf: (item: T) => unknown): T[] {
    const patience = 100 + 30 * Math.min(this.item.mostValues, 4 * this.sizes.min);
    const items: T[] = [];
    const keys = new Set<unknown>();
    for (let drawn = 0, misses = 0; drawn < size || items.length < wanted; drawn++) {
      if (drawn >= size && items.length >= this.sizes.min && misses > 8) break;
      if (drawn >= size && (misses > patience || source.recording?.decider))
        throw new Rejection(`The search for ${this.sizes.min} distinct members`);
      const { hash } = source.tally;
      const isExact = drawn < size && source.recording?.isExact();
      const item = drawn < size ? this.item.generate(source) : source.redraw(this.item);
      misses = keys.size === keys.add(keyOf(item)).size ? misses + 1 : 0;
      if (misses === 0) items.push(item);
      else source.discard(hash);
      // Choices that were asked for by name are refused, not swapped for others.
      if (misses > 0 && isExact && size - (drawn + 1 - items.length) < this.sizes.min)
        throw new Rejection("A repeated member");
    }
    return items;
  }

  stored(span: Span): unknown[] {
    return span.children.map((child) => this.item.stored(child));
  }

  fit(value: unknown, fitting: Fitting): Plan {
    const { min, max } = this.sizes;
    if (!Array.isArray(value) || value.length < min || value.length > max)
      throw new Misfit(value, `a list of ${this.sizes.describe("members")}`);
    const before = fitting.changes;
    const children = Array.from(value, (item, position) =>
      fitting.at(`[${position}]`, () => this.item.fit(item, fitting)),
    );
    const { keyOf, sorted } = this.rules;
    if ((keyOf || sorted) && fitting.changes === before) {
      const items = children.map((child) => remake(this.item, child).value);
      if (keyOf && new Set(items.map(keyOf)).size < items.length) throw new Misfit(value, "free of repeats");
      if (sorted && items.some((item, at) => at > 0 && ascending(items[at - 1], item) > 0))
        throw new Misfit(value, "in ascending order");
    }
    return { children };
  }
}

/** Sorts the items, and their spans with them. */
function sort<T>(items: T[], order: number, span: Span | undefined): T[] {
  const compare = (a: T, b: T): number =>
    order *
    (typeof a === typeof b && (typeof a === "number" || typeof a === "string") && a === a && b === b
      ? Number(a > b) - Number(a < b)
      : ascending(a, b));
  if (span === undefined) return items.sort(compare);
  const positions = items.map((_, position) => position).sort((a, b) => compare(items[a], items[b]));
  span.children = positions.map((position) => span.children[position]);
  return positions.map((position) => items[position]);
}
