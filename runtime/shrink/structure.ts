/** Passes that change the shape of a value. */
import { Leaf } from "../choices/leaf.js";
import {
  contains,
  type Node,
  nodesOf,
  placesOf,
  type Plan,
  type Replacement,
  type Span,
} from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { Product } from "../strategies/basic/product.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";
import { compare, isSimplest, measure } from "./order.js";
import { overRuns, without } from "./searches.js";
import type { Shrinker, Shrinking } from "./shrinker.js";

/** How far a pass looks for the second node of a pair, which keeps it linear. */
const REACH = 12;

const isList = (span: Span): boolean => span.strategy instanceof List;
const isDistinctList = ({ strategy }: Span): boolean => strategy instanceof List && strategy.isDistinct;
const isUnion = (span: Span): boolean => span.strategy instanceof Union;

function withChildren(node: Node, children: readonly Plan[]): Replacement {
  return [node, { children }];
}

function* deleteRuns(shrinker: Shrinker, patience: number): Shrinking {
  for (const list of shrinker.each((span) => isList(span) || span.strategy.hasLateItems)) {
    const items = (): Span[] => shrinker.current(list)?.span.children ?? [];
    const least = list.span.strategy instanceof List ? list.span.strategy.sizes.min : 0;
    let lastKey = "";
    function* deleteRun(from: number, to: number): Shrinking {
      const start = Math.max(from, to - items().length + least);
      // Deleting either of two equal neighbours gives the same list.
      const key = `${shrinker.steps} ${items()
        .slice(start, to)
        .map((item) => measure(item).key)
        .join(" ")}`;
      if (start >= to || key === lastKey) return;
      lastKey = key;
      yield* shrinker.keeps(withChildren(shrinker.current(list) as Node, without(items(), start, to)));
    }
    yield* overRuns(() => items().length, deleteRun, patience);
  }
}

/** Deletes slices of a list. `[5, 0, 0, 9]` becomes `[9]` if only the 9 matters. */
export function deleteItems(shrinker: Shrinker): Shrinking {
  return deleteRuns(shrinker, Infinity);
}

/** Like `deleteItems`, but gives up early. If the bug needs a long list, making items equal first is far cheaper. */
export function deleteItemsQuickly(shrinker: Shrinker): Shrinking {
  return deleteRuns(shrinker, 2 * REACH);
}

/** Resets adjacent fields or items to their simplest values, which clears many irrelevant parts in one step. */
export function* resetSpans(shrinker: Shrinker): Shrinking {
  for (const parent of shrinker.each(
    (span) => span.children.length > 0 && !isUnion(span) && !isSimplest(span),
  )) {
    const children = (): Span[] => shrinker.current(parent)?.span.children ?? [];
    function* resetRun(from: number, to: number): Shrinking {
      if (children().slice(from, to).every(isSimplest)) return;
      const reset = children().map((child, at) => (at >= from && at < to ? undefined : child));
      yield* shrinker.keeps(withChildren(shrinker.current(parent) as Node, reset));
    }
    yield* overRuns(() => children().length, resetRun);
  }
}

/** Replaces a subtree by one inside it. `["+", 1, ["/", 1, 0]]` becomes `["/", 1, 0]`. */
export function* hoistDescendants(shrinker: Shrinker): Shrinking {
  for (const start of shrinker.each((span) => span.strategy.unbounded && span.children.length > 0)) {
    for (let node: Node | undefined = start; node;) {
      const from: Node = node;
      node = undefined;
      for (const [parent, position] of placesOf(from.span.strategy, from.span)) {
        if (!(yield* shrinker.keeps([from, parent.children[position]]))) continue;
        node = shrinker.current(from);
        break;
      }
    }
  }
}

/**
 * Switches a union to another arm, as `["/", 0, 1]` becomes `["+", 0, 1]`. The new arm is tried with its simplest
 * value, with a leaf of the old value, and with the whole old value.
 */
export function* switchArms(shrinker: Shrinker): Shrinking {
  for (const node of shrinker.each((span) => isUnion(span) && !isSimplest(span))) {
    const { arms } = node.span.strategy as Union<unknown>;
    const [arm, [contents]] = [node.span.choice as number, node.span.children];
    // Beyond the first 64 arms, try only those that are 1, 2, 4, 8 and so on below the current arm.
    const others = arms
      .map((_, other) => other)
      .filter((other) => other !== arm && (other < 64 || Math.log2(arm - other) % 1 === 0));
    const leaves = nodesOf(contents)
      .slice(1, REACH)
      .filter(({ span }) => span.strategy instanceof Leaf)
      .map(({ span }) => span);
    const fits = (leaf: Span, other: BaseStrategy<unknown>): boolean =>
      other instanceof Leaf && other.has(leaf.choice);
    const plans = others.flatMap((choice): Plan[] => [
      { choice, children: [undefined] },
      ...leaves.filter((leaf) => fits(leaf, arms[choice])).map((leaf) => ({ choice, children: [leaf] })),
      ...(choice < arm || contents.children.length > 0 ? [{ choice, children: [contents] }] : []),
    ]);
    for (const plan of plans) if (yield* shrinker.keeps([node, plan])) break;
  }
}

/** The next few nodes that the same strategy made, outside `node`. */
function laterPeers(shrinker: Shrinker, node: Node): Node[] {
  const peers: Node[] = [];
  const { nodes } = shrinker;
  for (let at = node.order + 1; at < nodes.length && peers.length < REACH && at < node.order + 400; at++) {
    if (nodes[at].span.strategy === node.span.strategy && !contains(node, nodes[at])) peers.push(nodes[at]);
  }
  return peers;
}

/** Moves items to a later list. `[[0], [1]]` becomes `[[0, 1]]`, which no deletion reaches. */
export function* joinLists(shrinker: Shrinker): Shrinking {
  for (const first of shrinker.each((span) => isList(span) && span.children.length > 0)) {
    const { children } = first.span;
    const moves = laterPeers(shrinker, first)
      .slice(0, 3)
      .flatMap((second) =>
        [...new Set([0, children.length - 1])].map((kept) => [
          withChildren(first, children.slice(0, kept)),
          withChildren(second, [...children.slice(kept), ...second.span.children]),
        ]),
      );
    for (const move of moves) if (yield* shrinker.keeps(...move)) break;
  }
}

/**
 * Moves simpler items to the front of a list of distinct items, as far as the bug allows. In a shuffled deck where only
 * two cards' order matters, no card can be lowered, and sorting by swaps would take many calls for each card.
 */
export function* sortItems(shrinker: Shrinker): Shrinking {
  for (const list of shrinker.each((span) => isDistinctList(span) && span.children.length > REACH)) {
    const items = (): Span[] => shrinker.current(list)?.span.children ?? [];
    for (let at = 0, misses = 0; at < items().length && misses < 8 * REACH; at++) {
      const [own, ...later] = items()
        .slice(at)
        .map((item) => ({ item, measure: measure(item) }));
      const simpler = later.filter((other) => compare(other.measure, own.measure) < 0);
      for (const { item } of simpler.sort((a, b) => compare(a.measure, b.measure)).slice(0, 2)) {
        const moved = items()
          .filter((other) => other !== item)
          .toSpliced(at, 0, item);
        if (yield* shrinker.keeps(withChildren(shrinker.current(list) as Node, moved))) break;
        misses++;
      }
      if (simpler.length === 0) misses++;
    }
  }
}

/** Puts simpler values first. `[1, 0]` becomes `[0, 1]` where the order makes no difference. */
export function* reorder(shrinker: Shrinker): Shrinking {
  for (const list of shrinker.each((span) => isList(span) && span.children.length > 2)) {
    const measured = list.span.children.map((item) => ({ item, measure: measure(item) }));
    yield* shrinker.keeps(
      withChildren(
        list,
        measured.sort((a, b) => compare(a.measure, b.measure)).map(({ item }) => item),
      ),
    );
  }
  for (const first of shrinker.each((span) => !isSimplest(span))) {
    const own = measure(first.span);
    for (const second of laterPeers(shrinker, first)) {
      if (compare({ ...measure(second.span), size: 0 }, { ...own, size: 0 }) >= 0) continue;
      if (yield* shrinker.keeps([first, second.span], [second, first.span])) break;
    }
  }
}

/** Deletes two items that are apart, such as a push and the pop that undoes it. */
export function* deletePairs(shrinker: Shrinker): Shrinking {
  const isSequence = (span: Span): boolean =>
    isList(span) &&
    span.children.length > 2 &&
    (isUnion(span.children[0]) || span.children[0].strategy instanceof Product);
  for (const list of shrinker.each(isSequence)) {
    const { children } = list.span;
    const pairs = children.flatMap((_, first) =>
      children
        .slice(first + 1, first + (children.length > 2 * REACH ? 2 : 5))
        .map((__, gap) => [first, first + 1 + gap]),
    );
    for (const pair of pairs)
      if (
        yield* shrinker.keeps(
          withChildren(
            list,
            children.filter((_, at) => !pair.includes(at)),
          ),
        )
      )
        break;
  }
}

/** Deletes a shared item from two lists at once, for a bug that needs one list to be a permutation of the other. */
export function* deleteFromTwoLists(shrinker: Shrinker): Shrinking {
  const keysOf = ({ span }: Node): string[] => span.children.map((item) => measure(item).key);
  for (const first of shrinker.each((span) => isList(span) && span.children.length > 1)) {
    const second = laterPeers(shrinker, first).find(({ span }) => span.children.length > 1);
    if (second === undefined) continue;
    const lists = [first, second].map((node) => ({ node, keys: keysOf(node) }));
    for (const key of [...new Set(lists[0].keys)]
      .filter((key) => lists[1].keys.includes(key))
      .slice(0, REACH)) {
      const from = (find: "indexOf" | "lastIndexOf"): Replacement[] =>
        lists.map(({ node, keys }) => withChildren(node, node.span.children.toSpliced(keys[find](key), 1)));
      if ((yield* shrinker.keeps(...from("indexOf"))) || (yield* shrinker.keeps(...from("lastIndexOf"))))
        break;
    }
  }
}
