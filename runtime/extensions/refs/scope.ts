/** Draws a group of values together, so that every `Ref` among them has a target. */
import { Links, type Ids, type Linking, type Reference, type Referring } from "./links.js";
import { Rejection } from "../../choices/rejection.js";
import { drawInOrder, type JointDraw, type Source } from "../../choices/source.js";
import type { Plan } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Product } from "../../strategies/basic/product.js";
import { List } from "../../strategies/collections/list.js";
import { Target } from "./refs.js";

type Any = BaseStrategy<unknown>;

/**
 * How many times the values may be drawn. Each retry adds targets, or updates the ids on offer to refs that are drawn
 * before their targets.
 */
const TRIES = 20;

const ODDS = {
  /**
   * The chance that every list of refs or targets gets a few items, when targets refer to other targets. Otherwise one
   * empty list, such as the boards, would empty every list that depends on it.
   */
  dense: 0.6,
};

/** Maps each strategy in `all` to the names that `namesOf` returns for it and for every strategy inside it. */
function namesInside(all: readonly Any[], namesOf: (strategy: Any) => string[]): Map<Any, Set<string>> {
  const inside = new Map(all.map((strategy) => [strategy, new Set(namesOf(strategy))]));
  for (let changed = true; changed;) {
    changed = false;
    for (const strategy of all.toReversed()) {
      const names = inside.get(strategy) as Set<string>;
      const { size } = names;
      for (const part of strategy.parts()) inside.get(part)?.forEach((name) => names.add(name));
      changed ||= names.size > size;
    }
  }
  return inside;
}

/** Sorts the positions below `count` so that each follows those that it `needs`. Returns `undefined` for a cycle. */
function sorted(count: number, needs: (later: number, earlier: number) => boolean): number[] | undefined {
  const left = new Set(Array(count).keys());
  const order: number[] = [];
  while (left.size > 0) {
    const next = [...left].find((one) => ![...left].some((other) => needs(one, other)));
    if (next === undefined) return undefined;
    left.delete(next);
    order.push(next);
  }
  return order;
}

function reachedFrom(roots: readonly Any[]): Set<Any> {
  const reached = new Set(roots);
  for (const strategy of reached) for (const part of strategy.parts()) reached.add(part);
  return reached;
}

const holdsItself = (strategy: Any): boolean =>
  strategy.unbounded && reachedFrom(strategy.parts()).has(strategy);

function isSame(a: Ids, b: Ids): boolean {
  return [...a.keys(), ...b.keys()].every((name) => {
    const [first = [], second = []] = [a.get(name), b.get(name)];
    return first.length === second.length && first.every((id, at) => id === second[at]);
  });
}

/**
 * Draws targets before the refs to them, whatever the order of the fields. If no such order exists, as when each
 * employee has a manager, the values are drawn twice: once to learn the ids, and once to point at them.
 */
export class LinkScope implements JointDraw {
  private readonly order: number[];
  private readonly linkings = new Map<Any, Linking>();
  private isCyclic = false;
  /**
   * True if some target has a ref to a target of another type, as when cards refer to columns, and columns to boards.
   */
  private readonly isDeep: boolean;

  constructor(private readonly roots: readonly Any[]) {
    const all = [...reachedFrom(roots)];
    const referencesOf = (one: Any): readonly Reference[] => (one as Partial<Referring>).references ?? [];
    const refs = namesInside(all, (one) => referencesOf(one).map(({ name }) => name));
    const forward = namesInside(all, (one) =>
      referencesOf(one).flatMap(({ name, isEarlier }) => (isEarlier ? [] : name)),
    );
    const targets = namesInside(all, (one) => (one instanceof Target ? [one.name] : []));

    const orderOf = (fields: readonly Any[]): number[] => {
      const needs = (later: number, earlier: number): boolean =>
        [...(forward.get(fields[later]) ?? [])].some(
          (name) => targets.get(fields[earlier])?.has(name) && !targets.get(fields[later])?.has(name),
        );
      const order = sorted(fields.length, needs);
      this.isCyclic ||= order === undefined;
      return order ?? [...fields.keys()];
    };
    for (const strategy of all) {
      const linking = { refs: refs.get(strategy), targets: targets.get(strategy) } as Linking;
      if (linking.refs.size + linking.targets.size === 0) continue;
      const order = strategy instanceof Product ? orderOf(strategy.fields) : [];
      this.linkings.set(strategy, {
        ...linking,
        isRecursive: strategy instanceof List && holdsItself(strategy),
        order: order.some((position, at) => position !== at) ? order : undefined,
      });
    }
    this.order = orderOf(roots);
    const holders = all.filter((one) => one instanceof Target);
    this.isDeep = holders.some((one) =>
      [...(refs.get(one) ?? [])].some((name) => !targets.get(one)?.has(name)),
    );
    this.isCyclic ||= !sorted(
      holders.length,
      (a, b) => forward.get(holders[a])?.has(holders[b].name) === true,
    );
  }

  draw(source: Source, areArguments: boolean): unknown[] {
    const outer = source.ties;
    try {
      const draw = (): unknown[] => this.drawUntilLinked(source, areArguments);
      return this.isCyclic ? source.recorded(draw) : draw();
    } finally {
      source.ties = outer;
    }
  }

  private drawUntilLinked(source: Source, areArguments: boolean): unknown[] {
    const { roots, order } = this;
    const { budget, tally, recording } = source;
    const { hash } = tally;
    const given = roots.map(() => source.takePlan());
    const wanted = new Map<string, number>();
    const isDense = this.isDeep && source.chance(ODDS.dense);
    const unknown = this.isCyclic ? "unknown" : undefined;
    let plans: readonly Plan[] = given;
    let all: Links["all"] = unknown;
    for (let tried = 0; tried < TRIES; tried++) {
      const links: Links = (source.ties = new Links(this.linkings, wanted, all, isDense));
      const values = drawInOrder(roots, order, plans, source, areArguments);
      const isSettled: boolean = all === undefined || (all !== "unknown" && isSame(all, links.ids));
      const missing = links.unmetSince(0);
      if (isSettled && !missing) return values;
      const spans = recording?.discard(roots.length) ?? given;
      [tally.hash, source.budget] = [hash, budget];
      [plans, all] = isSettled ? [given, unknown] : [spans, links.ids];
      if (isSettled && missing)
        wanted.set(missing.name, links.idsOf(missing.name).length + (missing.missing as number));
    }
    throw new Rejection("The search for a value that a `Ref` can point at");
  }
}

/** A value whose refs point at targets inside the same value, as in the result of `any<T>()`. */
export class Linked extends Wrapper<unknown, unknown> {
  private readonly scope = new LinkScope([this.inner]);

  generate(source: Source): unknown {
    return this.scope.draw(source, false)[0];
  }
}
