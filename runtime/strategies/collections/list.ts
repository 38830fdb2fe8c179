import { Misfit, type Fitting } from "../../choices/fitting.js";
import type { Distribution } from "../../choices/mixtures.js";
import { mix } from "../../choices/random.js";
import type { Recorder } from "../../choices/recorder.js";
import { Rejection } from "../../choices/rejection.js";
import { remake, type Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { fingerprint } from "../../values/fingerprint.js";
import { isPlainObject, tagOf } from "../../values/made.js";
import { settle } from "../basic/recursive.js";
import { Sizes } from "../basic/sizes.js";
import { TextLeaf } from "../text/text.js";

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

/** An object stands for its fields in order, a date or a `Duration` for its number, and any other for its structure. */
function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value;
  if (isPlainObject(value)) return Object.values(value);
  const primitive: unknown = typeof value?.valueOf === "function" ? value.valueOf() : value;
  return Object(primitive) === primitive || typeof primitive === "symbol"
    ? fingerprint(value, [], true)
    : primitive;
}

const kindOf = (value: unknown): string =>
  typeof value === "bigint" ? "number" : tagOf(value).toLowerCase();

/** NaN goes last among numbers, lists go item by item, and values of different kinds go by the names of those. */
export function ascending(first: unknown, second: unknown): number {
  const [a, b] = [comparable(first), comparable(second)] as number[];
  if (kindOf(a) !== kindOf(b)) return kindOf(a) < kindOf(b) ? -1 : 1;
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let at = 0; at < Math.min(a.length, b.length); at++) {
      const order = ascending(a[at], b[at]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}

export class List<T> extends BaseStrategy<T[]> {
  override echoes = true;
  override reorders = true;
  readonly sizes: Sizes;

  /** Throws `Unsatisfiable` if there are too few distinct items for the least size. */
  constructor(
    readonly item: BaseStrategy<T>,
    { min, max }: { min: number; max: number },
    private readonly rules: ListRules<T> = {},
  ) {
    super();
    if (rules.keyOf && min > item.count)
      throw new Unsatisfiable(`it needs ${min} distinct members, and only ${item.count} exist`);
    // A vast domain is no reason to aim at a vast list.
    this.sizes = new Sizes(min, rules.keyOf && item.count <= 256 ? Math.min(max, item.count) : max);
    this.inherit(this.countLists());
    if (this.cost > MAX_PARTS && this.cost < Infinity)
      throw new Unsatisfiable(`its smallest value has over ${MAX_PARTS} parts`);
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

  override measure(): number {
    return 1 + (this.sizes.min && this.sizes.min * this.item.cost);
  }

  protected randomSize(source: Source): number {
    const { item, sizes } = this;
    if (item.cost === Infinity) settle(item);
    const least = source.route?.delete(this) ? Math.min(1, sizes.max) : 0;
    if (item.unbounded && source.fuel <= 0) return Math.max(least, sizes.min);
    const affordable = Math.floor(source.fuel / (item.unbounded ? 3 * (item.cost + source.toll) : item.cost));
    const room = Math.max(source.fuel > 0 ? 3 : 1, affordable);
    const roll = source.random.next();
    const size =
      roll >>> 16 < source.edgeChance
        ? sizes.edge(source, room)
        : sizes.usual(
            source,
            source.mood.ways[(roll >>> 2) & 31] as Distribution,
            room,
            mix((roll + source.salt) | 0),
          );
    source.fuel -= item.unbounded ? size : size * item.cost;
    return Math.max(least, size);
  }

  private plannedSize(source: Source, recorder: Recorder): number {
    const { min, max } = this.sizes;
    if (recorder.plan !== FRESH) return Math.max(min, Math.min(max, recorder.plan?.children.length ?? 0));
    const decided = recorder.decider?.decide(max - min + 1);
    return decided === undefined ? this.randomSize(source) : min + decided;
  }

  generate(source: Source): T[] {
    const { recorder } = source;
    const span = recorder?.enter(this);
    const isRandom = recorder === undefined || (recorder.plan === FRESH && !recorder.decider);
    const size = recorder === undefined ? this.randomSize(source) : this.plannedSize(source, recorder);
    let items = this.rules.keyOf
      ? this.drawDistinct(source, size, this.rules.keyOf)
      : this.item.generateMany(source, size);
    const order = this.rules.sorted
      ? 1
      : isRandom && source.mood.order !== 0 && this.item instanceof TextLeaf
        ? source.mood.order
        : 0;
    if (order !== 0) items = sort(items, order, span);
    recorder?.leave();
    return items;
  }

  /** A repeat is dropped. If that leaves too few, more are drawn evenly until there are enough. */
  private drawDistinct(source: Source, size: number, keyOf: (item: T) => unknown): T[] {
    const { recorder } = source;
    const isRandom = recorder === undefined || (recorder.plan === FRESH && !recorder.decider);
    const wanted = isRandom ? size : this.sizes.min;
    const patience = 100 + 30 * Math.min(this.item.count, 4 * this.sizes.min);
    const items: T[] = [];
    const keys = new Set<unknown>();
    for (let drawn = 0, misses = 0; drawn < size || items.length < wanted; drawn++) {
      if (drawn >= size && items.length >= this.sizes.min && misses > 8) break;
      if (drawn >= size && (misses > patience || recorder?.decider))
        throw new Rejection(`The search for ${this.sizes.min} distinct members`);
      const item = drawn < size ? this.item.generate(source) : source.evenly(this.item);
      misses = keys.size === keys.add(keyOf(item)).size ? misses + 1 : 0;
      if (misses === 0) items.push(item);
      else recorder?.discard();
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
