import { Misfit, type Fitting } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { remake, type Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { ascending } from "../../values/order.js";
import { COST_PER_LEVEL, settle } from "../basic/recursive.js";
import { Sizes } from "../basic/sizes.js";
import type { Key, ListRules, Total } from "./list-rules.js";

/** The most parts that a list's smallest value may have. The sizes of nested lists multiply, and could exhaust memory. */
const MAX_PARTS = 100_000_000;
/** If distinct items or keys have at most this many possible values, that count becomes the list's greatest size. */
const FEW_VALUES = 256;
/** A list that has reached its least size stops growing after this many duplicates in a row. */
const MOST_MISSES = 8;
/** How many consecutive sizes are tried, in search of one at which the items can add up to the required totals. */
const SIZES_TRIED = 1000;
const TRIES_AT_TOTALS = 50;

export class List<T> extends BaseStrategy<T[]> {
  override isContainer = true;
  override isList = true;
  readonly sizes: Sizes;
  private readonly keys: readonly Key<T>[];
  private readonly totals: readonly Total[];
  private readonly isSorted: boolean;
  /** The greatest size at which the totals can be reached. */
  private readonly most: number;

  /** Throws `Unsatisfiable` if no list keeps to the rules. */
  constructor(
    readonly item: BaseStrategy<T>,
    size: { min: number; max: number },
    { keys = [], totals = [], sorted = false }: ListRules<T> = {},
  ) {
    super();
    [this.keys, this.totals, this.isSorted] = [keys, totals, sorted];
    const distinct = Math.min(...keys.map(({ count = Infinity }) => Math.min(count, item.mostValues)));
    if (size.min > distinct)
      throw new Unsatisfiable(`it needs ${size.min} distinct members, and only ${distinct} exist`);
    const max = distinct <= FEW_VALUES ? Math.min(size.max, distinct) : size.max;
    this.most = Math.min(max, ...totals.map(({ sizes }) => sizes.max));
    const min = this.allowedSize(Math.max(size.min, ...totals.map(({ sizes }) => sizes.min)), 1, 0);
    if (min === undefined)
      throw new Unsatisfiable(
        `there is no size at which ${totals.map((total) => total.describe()).join(", and ")}`,
        "Change the total, or the bounds or the step of its terms, or the list's size.",
      );
    this.sizes = new Sizes(min, max);
    this.inherit(this.countLists());
    if (this.cost > MAX_PARTS && this.cost < Infinity)
      throw new Unsatisfiable(`its smallest value has over ${MAX_PARTS} parts`);
  }

  get isDistinct(): boolean {
    return this.keys.length > 0;
  }

  /** Returns the first size, from `start` in `direction`, at which the totals can be reached, or `undefined`. */
  private allowedSize(start: number, direction: 1 | -1, least = this.sizes.min): number | undefined {
    if (this.totals.length === 0) return start;
    for (
      let size = start, tried = 0;
      size >= least && size <= this.most && tried < SIZES_TRIED;
      size += direction, tried++
    )
      if (size < Infinity && this.totals.every((total) => total.allows(size))) return size;
    return undefined;
  }

  private countLists(): number {
    // An infinite count prevents enumeration, which would include lists with repeated keys and reject each of them.
    if (this.keys.some(({ field }) => field !== undefined) && (this.sizes.min > 1 || this.totals.length > 0))
      return Infinity;
    let total = 0;
    const areItemsDistinct = this.isDistinct && this.keys.every(({ field }) => field === undefined);
    for (let size = 0, lists = 1; size <= this.sizes.max; size++) {
      if (size >= this.sizes.min) total += lists;
      if (total > 2 ** 32 || size > 1024) return Infinity;
      lists *= this.item.count - (areItemsDistinct ? size : 0);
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
    const tied = source.ties?.sizeOf(this, source);
    if (tied !== undefined) return Math.max(sizes.min, Math.min(sizes.max, tied));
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
    const whole = source.size;
    // Divides `source.size`, the rough limit on leaves, among the items. Recursive items share the budget instead.
    if (size > 1 && !this.item.unbounded) source.size = Math.ceil(whole / size);
    const items = this.drawItems(source, size, isRandom);
    source.size = whole;
    const span = source.close();
    // When the profile asks for an order, numbers are drawn in that order, but strings have to be sorted afterwards.
    const order = this.isSorted ? 1 : isRandom && typeof items[0] === "string" ? source.profile.order : 0;
    return order === 0 ? items : sort(items, order, span);
  }

  protected drawItems(source: Source, size: number, isRandom: boolean): T[] {
    if (this.totals.length > 0) return this.drawTotalled(source, size);
    if (this.keys.length === 0 && !source.ties?.covers(this)) return this.item.generateMany(source, size);
    // Replaces dropped duplicates only if whole items must differ. With a key field of few values, that is too slow.
    const isRefilled =
      isRandom && this.keys.length > 0 && this.keys.every(({ field }) => field === undefined);
    const allowed = this.withinKeys(source, size);
    return this.drawChecked(source, allowed, isRefilled ? allowed : this.sizes.min, { isRandom });
  }

  /** `size`, or less if the case has too few keys for so many items. */
  private withinKeys(source: Source, size: number): number {
    for (const key of this.keys) size = Math.min(size, key.mostItems?.(source, this.sizes.min) ?? size);
    return size;
  }

  /** Draws items that add up to the totals. Every item keeps them reachable, so only a dropped item forces a retry. */
  private drawTotalled(source: Source, asked: number): T[] {
    const { totals, sizes } = this;
    const mark = source.mark();
    const outer = totals.map(({ open }) => open);
    try {
      let most = Math.min(this.most, this.withinKeys(source, asked));
      for (let tried = 0; tried < TRIES_AT_TOTALS; tried++) {
        if (source.ties?.unmetSince(mark.ties)) return [];
        const size = this.allowedSize(most, -1) ?? sizes.min;
        const items = this.drawChecked(source, size, size, { drawsEvenly: tried > 0 });
        if (totals.every((total) => total.holds(total.open?.rest as number, items))) return items;
        if (source.ties?.unmetSince(mark.ties)) return items;
        source.discard(mark, items.length);
        most = items.length;
      }
    } finally {
      totals.forEach((total, at) => (total.open = outer[at]));
    }
    throw new Rejection(`The search for a list in which ${totals[0].describe()}`);
  }

  /**
   * Draws `size` items, dropping any that repeats a key or has a `Ref` with nothing to point at. Then draws more,
   * uniformly, until there are `wanted` items and no `Ref` elsewhere in the case needs another to point at.
   */
  private drawChecked(
    source: Source,
    size: number,
    wanted: number,
    { isRandom = false, drawsEvenly = false },
  ): T[] {
    const { keys, totals, item, sizes } = this;
    const { ties } = source;
    const patience = 100 + 30 * Math.min(item.mostValues, 4 * sizes.min);
    const items: T[] = [];
    const taken = keys.map(() => new Set<unknown>());
    for (const total of totals) total.open = { rest: total.start(), left: size };
    const isShort = (): boolean =>
      items.length < wanted ||
      (items.length < sizes.max && totals.length === 0 && ties?.wants(this) === true);
    const restores = keys.map((key, at) => key.avoid?.(taken[at]));
    try {
      for (let drawn = 0, misses = 0; drawn < size || isShort(); drawn++) {
        if (drawn >= size && items.length >= sizes.min && misses > MOST_MISSES) break;
        if (drawn >= size && (misses > patience || source.recording?.decider))
          throw new Rejection(`The search for ${sizes.min} distinct members`);
        const mark = source.mark();
        const isExact = drawn < size && source.recording?.isExact();
        const value = drawn < size && !drawsEvenly ? item.generate(source) : source.redraw(item);
        const missing = ties?.unmetSince(mark.ties);
        if (!missing && this.claimKeys(value, taken)) {
          for (const total of totals)
            total.open = {
              rest: total.less(total.open?.rest as number, value),
              left: size - items.length - 1,
            };
          items.push(value);
          misses = 0;
          continue;
        }
        source.discard(mark);
        misses++;
        // A `Ref` had nothing to point at, and later items would fail too, so stop. If the list needs more items, pass
        // the need to its parent.
        if (missing && (items.length < sizes.min || ties?.wants(this))) ties?.passOn(missing);
        if (missing) break;
        // If exact choices, such as the shrinker's, leave too few items, reject them rather than draw replacements.
        if (isExact && size - (drawn + 1 - items.length) < sizes.min)
          throw new Rejection("A repeated member");
        // A profile that favours a few values would keep repeating them, so draw the required items uniformly.
        drawsEvenly ||= misses > 1 && size === sizes.min && isRandom;
      }
    } finally {
      for (const restore of restores) restore?.();
    }
    return items;
  }

  /** Adds the keys of `item` to `taken` and returns true. If any is already taken, adds none and returns false. */
  private claimKeys(item: T, taken: readonly Set<unknown>[]): boolean {
    const { keys } = this;
    for (let at = 0; at < keys.length; at++) {
      const { size } = taken[at];
      if (taken[at].add(keys[at].of(item)).size > size) continue;
      while (at-- > 0) taken[at].delete(keys[at].of(item));
      return false;
    }
    return true;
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
    const { keys, totals, isSorted } = this;
    if ((keys.length + totals.length === 0 && !isSorted) || fitting.changes !== before) return { children };
    const items = children.map((child) => remake(this.item, child).value);
    for (const { of, field } of keys)
      if (new Set(items.map(of)).size < items.length)
        throw new Misfit(
          value,
          field === undefined ? "free of repeats" : `a list in which no \`${field}\` repeats`,
        );
    for (const total of totals)
      if (items.reduce((rest: number, item) => total.less(rest, item), total.start()) != 0)
        throw new Misfit(value, `a list in which ${total.describe()}`);
    if (isSorted && items.some((item, at) => at > 0 && ascending(items[at - 1], item) > 0))
      throw new Misfit(value, "in ascending order");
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
