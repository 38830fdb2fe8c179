/**
 * Shrink passes for a scheduler's decisions and a clock's steps. These late choices are recorded in lists of their own,
 * but relate to other values: a time step may belong to one call in a generated list of calls.
 */
import { type Node, nodesOf, type Plan, planOf, type Replacement, type Span } from "../../choices/span.js";
import { Clocks } from "./clocks.js";
import { LateChoices } from "./late-choices.js";
import { Integers } from "../../strategies/numbers/integers.js";
import { Schedulers } from "./schedulers.js";
import { List } from "../../strategies/collections/list.js";
import { overRuns, without } from "../../shrink/searches.js";
import type { Shrinker, Shrinking } from "../../shrink/shrinker.js";

/**
 * Limits for the passes that try a deletion at every position, which is affordable only in a small case.
 * `deleteWithNearbyChoices` takes lists of up to `items` items, and deletes up to `deleted` choices in a row, starting
 * among the first `choices`. `deleteAndRaise` takes lists of up to `traded` items.
 */
const SMALL = { items: 12, choices: 24, deleted: 4, traded: 4 };

const hasLateChoices = ({ strategy, children }: Span): boolean =>
  strategy instanceof LateChoices && children.length > 0;

/** The list nodes of the current case, or none if the case has no late choices. */
function listsIn(shrinker: Shrinker): Iterable<Node> {
  return shrinker.nodes.some(({ span }) => hasLateChoices(span))
    ? shrinker.each(({ strategy }) => strategy instanceof List)
    : [];
}

const lateNodes = (shrinker: Shrinker): Node[] => shrinker.nodes.filter(({ span }) => hasLateChoices(span));

/**
 * For each of `choices`, whether it was made for an item in `items.slice(from, to)`. Only generated calls record which
 * choices they own, so for other items the choices are assumed to be spread evenly.
 */
function ownedBy(items: readonly Span[], from: number, to: number, choices: readonly Span[]): boolean[] {
  const positionOf = ({ kept }: Span): number =>
    items.findIndex((item) => item === kept || item.children[0] === kept);
  const isKnown = choices.some((choice) => choice.kept && positionOf(choice) >= 0);
  return choices.map((choice, at) => {
    const position = isKnown ? positionOf(choice) : Math.floor((at * items.length) / choices.length);
    return position >= from && position < to;
  });
}

/**
 * Deletes list items together with the late choices that were made for them. If only the first of three calls were
 * deleted, the second call would get its time step. The pass also tries adding each deleted time step to the step
 * before it.
 */
export function* deleteWithChoices(shrinker: Shrinker): Shrinking {
  for (const list of listsIn(shrinker)) {
    const items = (): Span[] => shrinker.current(list)?.span.children ?? [];
    yield* overRuns(
      () => items().length,
      function* (from, to) {
        for (const keepsTime of [false, true]) {
          const others = lateNodes(shrinker).map((node): Replacement => {
            const { strategy, children } = node.span;
            const isOwned = ownedBy(items(), from, to, children);
            const kept: number[] = [];
            for (const [at, { choice }] of children.entries()) {
              if (!isOwned[at]) kept.push(choice as number);
              else if (keepsTime && strategy instanceof Clocks && kept.length > 0)
                kept[kept.length - 1] += choice as number;
            }
            return [node, { children: kept.map(planOf) }];
          });
          if (
            yield* shrinker.keeps(
              [shrinker.current(list) as Node, { children: without(items(), from, to) }],
              ...others,
            )
          )
            return;
        }
      },
    );
  }
}

/**
 * In a small case, deletes a list item and changes the late choices at the same time. It either deletes a few
 * consecutive choices, or replaces all of a scheduler's choices with a sequence such as `[0, 0, 1]`, which releases
 * results in the order of their calls except once.
 */
export function* deleteWithNearbyChoices(shrinker: Shrinker): Shrinking {
  for (const list of listsIn(shrinker)) {
    const items = list.span.children;
    for (const late of items.length > SMALL.items ? [] : lateNodes(shrinker)) {
      const choices = late.span.children.slice(0, SMALL.choices);
      const plans = choices.flatMap((_, at): Plan[][] => [
        ...Array.from({ length: SMALL.deleted }, (__, count) =>
          without(late.span.children, at, at + count + 1),
        ),
        ...(late.span.strategy instanceof Schedulers
          ? [[...Array<Plan>(at).fill(planOf(0)), planOf(1)]]
          : []),
      ]);
      for (const at of items.keys())
        for (const children of plans)
          if (yield* shrinker.keeps([list, { children: without(items, at, at + 1) }], [late, { children }]))
            return;
    }
  }
}

/** The plan of `span` in which `leaf` has the choice `value`. */
function raising(span: Span, leaf: Span, value: number): Plan {
  if (span === leaf) return planOf(value);
  return { choice: span.choice, children: span.children.map((child) => raising(child, leaf, value)) };
}

/**
 * Deletes a call, and adds its integer argument to that of another call. If `book(1), book(1), book(1)` overbooks two
 * seats, so does `book(1), book(2)`.
 */
export function* deleteAndRaise(shrinker: Shrinker): Shrinking {
  const numbersIn = (item: Span): Span[] =>
    nodesOf(item).flatMap(({ span }) =>
      span.strategy instanceof Integers && typeof span.choice === "number" ? span : [],
    );
  for (const list of listsIn(shrinker)) {
    const items = list.span.children;
    const [late] = items.length > 2 && items.length <= SMALL.traded ? lateNodes(shrinker) : [];
    for (const [at, item] of late ? items.entries() : []) {
      const [{ choice: added = 1 } = {}] = numbersIn(item);
      const rest = items.toSpliced(at, 1);
      const schedules = [0, 1, 2].map((plain) => [...Array<Plan>(plain).fill(planOf(0)), planOf(1)]);
      for (const leaf of rest.flatMap((other) => numbersIn(other).slice(0, 1))) {
        const value = (leaf.choice as number) + ((added as number) || 1);
        const children = rest.map((other) => raising(other, leaf, value));
        for (const choices of (leaf.strategy as Integers).has(value)
          ? [late.span.children, ...schedules]
          : [])
          if (yield* shrinker.keeps([list, { children }], [late, { children: choices }])) return;
      }
    }
  }
}

/** Merges each step of a clock into the next. `+40, +60` becomes `+0, +100` if only their sum matters. */
export function* mergeSteps(shrinker: Shrinker): Shrinking {
  for (const clock of shrinker.each(({ strategy }) => strategy instanceof Clocks)) {
    const steps = (): Span[] => shrinker.current(clock)?.span.children ?? [];
    for (let at = 0; at + 1 < steps().length; at++) {
      const [first, second] = steps()
        .slice(at)
        .map(({ choice }) => choice as number);
      const children = (steps() as Plan[]).toSpliced(at, 2, planOf(0), planOf(first + second));
      if (first > 0) yield* shrinker.keeps([shrinker.current(clock) as Node, { children }]);
    }
  }
}

/**
 * Moves a call that settled ahead of earlier calls one place later. If the calls were made in the order `a, b, c, d`,
 * the settling order `a, d, b, c` becomes `a, b, d, c`.
 */
export function* postponeOvertaking(shrinker: Shrinker): Shrinking {
  for (const schedule of shrinker.each(({ strategy }) => strategy instanceof Schedulers)) {
    const picks = (): Span[] => shrinker.current(schedule)?.span.children ?? [];
    for (let at = 0; at < picks().length; at++) {
      const overtaken = picks()[at].choice as number;
      const children = (picks() as Plan[]).toSpliced(at, 2, planOf(0), planOf(overtaken - 1));
      if (overtaken > 0) yield* shrinker.keeps([shrinker.current(schedule) as Node, { children }]);
    }
  }
}
