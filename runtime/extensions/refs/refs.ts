/** `Ref<Member, "id">`, and the values that it points at. */
import { accepts, Misfit } from "../../choices/fitting.js";
import { joinKey, linksOf, type Referring } from "./links.js";
import type { Source } from "../../choices/source.js";
import { FRESH, type Choice, type Plan, type Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Distribution, End, NEUTRAL } from "../../propose/profile.js";
import { Grid } from "../../strategies/numbers/grid.js";
import { Integers } from "../../strategies/numbers/integers.js";
import type { Key } from "../../strategies/collections/list-rules.js";

const POSITIONS = 2 ** 20;

/**
 * A value that refs can point at, such as the `Member` in `Ref<Member, "id">`. Its field `key` holds the id, which is
 * offered to the refs that have the same `name`.
 */
export class Target extends Wrapper<unknown, unknown> {
  constructor(
    inner: BaseStrategy<unknown>,
    readonly name: string,
    private readonly key: string | readonly string[],
  ) {
    super(inner);
    this.isContainer = true;
  }

  generate(source: Source): unknown {
    const links = linksOf(source);
    if (links === undefined) return this.inner.generate(source);
    const { name } = this;
    const outer = links.countsBefore.get(name);
    links.countsBefore.set(name, links.idsOf(name).length);
    const depth = links.depths.get(name) ?? 0;
    links.depths.set(name, depth + 1);
    const value = this.inner.generate(source);
    links.depths.set(name, depth);
    links.countsBefore.set(name, outer);
    const [{ key }, row] = [this, value as Record<string, Choice | null | undefined>];
    const id = typeof key === "string" ? row[key] : joinKey(key.map((field) => row[field]));
    if (id !== undefined && id !== null) links.offer(name, id);
    return value;
  }
}

/**
 * The id of a target in the same case. The choice is a position among the ids, and shrinks toward the first. The span
 * also keeps the id itself, so that the ref follows its target when other targets are deleted. The stored form is the
 * id.
 */
export class Ref extends Integers implements Referring {
  /** Set while a list of distinct refs is drawn: the ids that its items have already used. */
  taken: ReadonlySet<unknown> | undefined = undefined;

  constructor(
    readonly name: string,
    /**
     * The strategy for the id's type. If the ref has nothing to point at, this generates a placeholder id, and the
     * value that contains the ref is later discarded or redrawn.
     */
    private readonly value: BaseStrategy<unknown>,
    readonly isEarlier: boolean,
  ) {
    super(new Grid({ min: 0n, max: BigInt(POSITIONS) }));
    this.count = Infinity;
  }

  get references(): readonly Ref[] {
    return [this];
  }

  copy(): Ref {
    return new Ref(this.name, this.value, this.isEarlier);
  }

  /** Picks a random position among `count` ids. `firstFree` takes it modulo the number of ids. */
  private freshPosition(source: Source, count: number): number {
    const distribution = source.distribution();
    if (distribution === Distribution.Edge)
      return source.profile.end === End.Least || (source.profile.end !== End.Greatest && source.coin())
        ? 0
        : count - 1;
    // Some cases use only the first two targets, so that several refs share a target.
    const isFew = distribution === Distribution.Small || distribution === Distribution.Repeat;
    return source.below(isFew ? 2 : count);
  }

  override generate(source: Source): number {
    const plan = source.takePlan();
    const links = linksOf(source);
    const { ids, count } = links?.candidatesFor(this) ?? { ids: undefined, count: POSITIONS };
    let position = plan === FRESH ? this.freshPosition(source, count || 1) : this.nearest(plan?.choice ?? 0);
    let id = plan?.kept as Choice | undefined;
    if (ids) {
      const kept = id === undefined || ids[position] === id ? -1 : ids.indexOf(id);
      position = this.firstFree(ids, count, kept >= 0 && kept < count ? kept : position);
      id = position < 0 ? undefined : ids[position];
      links?.events.push(id === undefined ? { name: this.name, missing: 1 } : { name: this.name, id });
    }
    id ??= this.value.generate(source.fork(FRESH, NEUTRAL)) as Choice;
    const span = source.add(this, Math.max(0, position));
    if (span) span.kept = id;
    return id as number;
  }

  /** Returns the first position from `start`, wrapping round, whose id fits the ref's type and is not taken, or -1. */
  private firstFree(ids: readonly Choice[], count: number, start: number): number {
    for (let step = 0; step < count; step++) {
      const position = (start + step) % count;
      if (!this.taken?.has(ids[position]) && accepts(this.value, ids[position])) return position;
    }
    return -1;
  }

  override generateMany(source: Source, count: number): number[] {
    return Array.from({ length: count }, () => this.generate(source));
  }

  override stored(span: Span): unknown {
    return span.kept;
  }

  override fit(value: unknown): Plan {
    if (accepts(this.value, value)) return { choice: 0, children: [], kept: value };
    throw new Misfit(value, "an id of the type that it refers to");
  }
}

/**
 * Returns the `mostItems` and `avoid` methods for a `Key` that contains refs, as in a list of loans with distinct
 * `bookId`s. For each field of the key, `fields` lists the strategies that may generate that field.
 */
export function keyOfRefs(
  fields: readonly (readonly unknown[])[],
): Pick<Key<unknown>, "mostItems" | "avoid"> {
  const refs = fields.flat().filter((one) => one instanceof Ref);
  if (refs.length === 0) return {};
  const isOnlyRefs = fields.every((all) => all.length === 1 && all[0] instanceof Ref);
  return {
    // A list of distinct refs cannot have more items than there are targets. If there are too few, this records the
    // shortfall, so that the case is redrawn with more.
    mostItems(source, least) {
      const links = isOnlyRefs ? linksOf(source) : undefined;
      const counts = refs.map((ref) => links?.candidatesFor(ref)?.count ?? Infinity);
      const fewest = Math.min(...counts);
      const count = fewest && counts.reduce((a, b) => a * b);
      const missing = Math.ceil(least ** (1 / refs.length)) - fewest;
      if (count < least) links?.events.push({ name: refs[counts.indexOf(fewest)].name, missing });
      return count;
    },
    avoid(taken) {
      const outer = refs[0].taken;
      // Only a key of one field avoids taken ids. In a key of several fields, any one field may repeat.
      for (const ref of fields.length === 1 ? refs : []) ref.taken = taken;
      return () => refs.forEach((ref) => (ref.taken = outer));
    },
  };
}
