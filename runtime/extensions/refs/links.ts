/**
 * Tracks the ids that the refs of one case can take. In `Ref<Member, "id">`, each `Member` is a target, and the ref
 * takes the `id` of one. A name identifies the type and key, and is shared by the refs and their targets.
 */
import { type Choice, FRESH } from "../../choices/span.js";
import type { Source } from "../../choices/source.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { BUDGET } from "../../propose/profile.js";
import type { Ties } from "../../choices/ties.js";

type Any = BaseStrategy<unknown>;

/** The ids drawn in one case, grouped by the type and key that a `Ref` names. */
export type Ids = Map<string, Choice[]>;

/** The `name` of the targets that a ref points at. With `isEarlier`, the target must be drawn before the ref. */
export interface Reference {
  readonly name: string;
  readonly isEarlier?: boolean;
}

/** A strategy whose values point at targets. */
export interface Referring {
  readonly references: readonly Reference[];
}

/** Serialises a key of several fields as one id. Returns `undefined` if any field is `null` or `undefined`. */
export function joinKey(fields: readonly (Choice | null | undefined)[]): string | undefined {
  if (fields.some((field) => field === null || field === undefined)) return undefined;
  return JSON.stringify(fields.map((field) => (typeof field === "bigint" ? [String(field)] : field)));
}

export function splitKey(id: Choice): Choice[] {
  const fields: (Choice | [string])[] = JSON.parse(id as string);
  return fields.map((field) => (Array.isArray(field) ? BigInt(field[0]) : field));
}

/** The refs and targets inside a strategy. A target is an object whose id a `Ref` can point at. */
export interface Linking {
  /** The names that the refs inside the strategy point at. */
  readonly refs: Set<string>;
  /** The names of the targets inside the strategy. */
  readonly targets: Set<string>;
  /** True for a list that can contain itself. The size budget must limit its length, so `sizeOf` does not set it. */
  readonly isRecursive: boolean;
  /** For an object or a tuple: the order in which to draw its fields, so that targets come before their refs. */
  order?: number[] | undefined;
}

/** One of three events: a target offered an id, a ref took one, or a ref needed `missing` more ids than there were. */
interface LinkEvent {
  name: string;
  id?: Choice;
  isTarget?: boolean;
  missing?: number;
}

const NONE: readonly Choice[] = [];

export class Links implements Ties {
  readonly ids: Ids = new Map();
  /** The events so far, in order. When a drawn value is discarded, its events are undone. */
  readonly events: LinkEvent[] = [];
  /** For each name, how many targets are partly drawn. It exceeds 1 when they nest, as a folder does in a folder. */
  readonly depths = new Map<string, number>();
  /**
   * For each name, how many ids existed when drawing of the current target began. An `isEarlier` ref takes only those,
   * so a task can refer only to tasks that were drawn before it.
   */
  readonly countsBefore = new Map<string, number | undefined>();

  constructor(
    private readonly linkings: ReadonlyMap<Any, Linking>,
    /** For each name, the least number of ids to draw. It is set on a retry, after a required ref found too few. */
    private readonly wanted: ReadonlyMap<string, number>,
    /**
     * All the ids of the case, for refs that point forward. Such a case is drawn twice: this is "unknown" in the first
     * pass, and then holds the ids from the previous pass. It is `undefined` if all targets can be drawn before their
     * refs.
     */
    readonly all: Ids | "unknown" | undefined,
    /** True if every list of refs or targets should get a few items. */
    private readonly isDense: boolean,
  ) {}

  /** The ids drawn so far. */
  idsOf(name: string): readonly Choice[] {
    return this.ids.get(name) ?? NONE;
  }

  /**
   * Returns the ids that a ref may take, which are the first `count` of `ids`, or `undefined` if they are not yet
   * known.
   */
  candidatesFor({ name, isEarlier }: Reference): { ids: readonly Choice[]; count: number } | undefined {
    if (this.all === "unknown" && !isEarlier) return undefined;
    const ids = this.all instanceof Map && !isEarlier ? (this.all.get(name) ?? NONE) : this.idsOf(name);
    return { ids, count: (isEarlier ? this.countsBefore.get(name) : undefined) ?? ids.length };
  }

  offer(name: string, id: Choice): void {
    if (!this.ids.get(name)?.push(id)) this.ids.set(name, [id]);
    this.events.push({ name, id, isTarget: true });
  }

  covers(strategy: Any): boolean {
    return this.linkings.has(strategy);
  }

  sizeOf(list: Any, source: Source): number | undefined {
    const linking =
      this.isDense && !this.linkings.get(list)?.isRecursive ? this.linkings.get(list) : undefined;
    if (linking === undefined) return undefined;
    // Tops up the size budget. If an earlier long list had spent it, this list's string ids would be too short to be
    // distinct.
    source.budget = Math.max(source.budget, BUDGET / 2);
    // Lists of refs get one more item on average than lists of targets, so that some refs share a target.
    return (linking.refs.size > 0 ? 2 : 1) + source.below(3);
  }

  orderOf(product: Any): number[] | undefined {
    return this.linkings.get(product)?.order;
  }

  mark(): number {
    return this.events.length;
  }

  passOn(need: object): void {
    this.events.push(need as LinkEvent);
  }

  /** The first event, from position `mark` on, in which a ref found too few ids. */
  unmetSince(mark: number): LinkEvent | undefined {
    const { events } = this;
    for (let at = mark; at < events.length; at++) if (events[at].missing) return events[at];
    return undefined;
  }

  undoSince(mark: number): void {
    while (this.events.length > mark) {
      const { name, isTarget } = this.events.pop() as LinkEvent;
      if (isTarget) this.ids.get(name)?.pop();
    }
  }

  wants(strategy: Any): boolean {
    if (this.wanted.size === 0) return false;
    for (const name of this.linkings.get(strategy)?.targets ?? [])
      if (this.idsOf(name).length + (this.depths.get(name) ?? 0) < (this.wanted.get(name) ?? 0)) return true;
    return false;
  }

  /**
   * Draws the arm `chosen`. Switches to another arm if the case needs more targets and only another arm contains them,
   * or if `chosen` contains a `Ref` with nothing to point at.
   */
  drawArm(union: Any, chosen: number, isFresh: boolean, source: Source): [arm: number, value: unknown] {
    const arms = union.parts();
    let arm =
      this.wants(union) && !this.wants(arms[chosen]) ? arms.findIndex((one) => this.wants(one)) : chosen;
    const mark = source.mark();
    let value = arms[arm].generate(source);
    if (!this.unmetSince(mark.ties)) return [arm, value];
    const others = [...arms.keys()].filter((at) => at !== arm);
    const safe = others.filter((at) => !this.linkings.get(arms[at])?.refs.size);
    for (const other of safe.length > 0 ? [isFresh ? source.pick(safe) : safe[0]] : others) {
      if (!this.unmetSince(mark.ties)) break;
      source.discard(mark);
      source.recording?.improvise(isFresh ? FRESH : undefined);
      [arm, value] = [other, arms[other].generate(source)];
    }
    return [arm, value];
  }
}

/** Returns the source's `Links`, or `undefined` if the values being drawn have no refs. */
export const linksOf = ({ ties }: Source): Links | undefined => (ties instanceof Links ? ties : undefined);
