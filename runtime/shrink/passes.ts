import { Leaf } from "../choices/leaf.js";
import { contains, groupNodes, planOf, type Node, type Plan, type Replacement } from "../choices/span.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";
import { Floats } from "../strategies/numbers/floats.js";
import { TextLeaf } from "../strategies/text/text-leaf.js";
import { scaleFloats, shortenFloat, shortenFloats } from "./floats.js";
import {
  compressIntegers,
  jumpIntegers,
  lowerEqualIntegers,
  lowerIntegers,
  lowerNeighbours,
  redistribute,
} from "./integers.js";
import { compareRanks, isSimplest, measure } from "./order.js";
import { deleteAndRenumber } from "./renumber.js";
import { overRuns, without } from "./searches.js";
import type { Pass, Shrinker, Shrinking } from "./shrinker.js";
import {
  deleteFromTwoLists,
  deleteItems,
  deleteItemsQuickly,
  deletePairs,
  hoistDescendants,
  joinLists,
  reorder,
  resetSpans,
  sortItems,
  switchArms,
} from "./structure.js";
import {
  lowerCharacters,
  simplifyAcrossStrings,
  simplifyString,
  simplifyStrings,
  trimCommonEnds,
} from "./text.js";
import { allExtensions } from "../extensions.js";

/** Groups of two or more nodes with the same `keyOf`. */
function duplicates(shrinker: Shrinker, keyOf: (node: Node) => unknown): Node[][] {
  return groupNodes(shrinker.nodes, keyOf).filter((group) => group.length > 1);
}

/** Lowers equal choices together. `[7, 7]` fails "no duplicates", but neither `[0, 7]` nor `[7, 0]` does. */
function* lowerDuplicates(shrinker: Shrinker): Shrinking {
  const valueOf = ({ span }: Node): unknown =>
    span.strategy instanceof Leaf && span.choice !== span.strategy.simplest() ? span.choice : undefined;
  for (const stale of duplicates(shrinker, valueOf)) {
    const nodes = stale
      .map((node) => shrinker.current(node))
      .filter((node) => node !== undefined && Object.is(node.span.choice, stale[0].span.choice)) as Node[];
    if (nodes.length < 2) continue;
    const { strategy } = nodes[0].span;
    const { steps } = shrinker;
    if (strategy instanceof TextLeaf) yield* simplifyString(shrinker, nodes);
    if (strategy instanceof Floats) yield* shortenFloat(shrinker, nodes);
    if (shrinker.steps === steps) yield* lowerEqualIntegers(shrinker, nodes);
  }
}

/** Changes equal subtrees together, for a bug that needs two equal lists, or the same arm of a union in two places. */
function* simplifyTwins(shrinker: Shrinker): Shrinking {
  const ids = new Map<unknown, number>();
  const keyOf = ({ span }: Node): unknown => {
    if (span.children.length === 0 || isSimplest(span)) return undefined;
    if (!ids.has(span.strategy)) ids.set(span.strategy, ids.size);
    return `${ids.get(span.strategy)} ${measure(span).key}`;
  };
  const { steps } = shrinker;
  for (const twins of duplicates(shrinker, keyOf)) {
    if (twins.some((twin, at) => at > 0 && contains(twins[at - 1], twin))) continue;
    const { strategy, choice } = twins[0].span;
    let { children } = twins[0].span;
    const both = (plan: Plan): Shrinking<boolean> =>
      shrinker.keeps(...twins.map((twin): Replacement => [twin, plan]));
    if (yield* both(undefined)) return;
    for (let arm = 0; strategy instanceof Union && arm < Math.min(choice as number, 16); arm++) {
      if (yield* both({ choice: arm, children: [undefined] })) return;
    }
    yield* overRuns(
      () => (strategy instanceof List ? children.length : 0),
      function* (from, to) {
        if (yield* both({ children: without(children, from, to) })) children = without(children, from, to);
      },
    );
    if (shrinker.steps > steps) return;
  }
}

/** Tries each leaf's simpler `relatives`, such as the same day of an earlier year for a date. */
function* tryRelatives(shrinker: Shrinker): Shrinking {
  for (const node of shrinker.each((span) => span.strategy instanceof Leaf)) {
    const leaf = node.span.strategy as Leaf<string>;
    for (let value: string | undefined = node.span.choice as string; value !== undefined;) {
      const from: string = value;
      value = undefined;
      for (const relative of leaf.relatives(from)) {
        if (compareRanks(leaf.rank(relative), leaf.rank(from)) >= 0 || !leaf.has(relative)) continue;
        if (!(yield* shrinker.keeps([node, planOf(relative)]))) continue;
        value = relative;
        break;
      }
    }
  }
}

const ofExtensions = (when: "first" | "later"): Pass[] =>
  allExtensions().flatMap(({ passes }) => passes?.[when] ?? []);

/** The passes by stage. A stage runs once the earlier ones stop making progress, so costly passes see a small case. */
const allStages = (): Pass[][] => [
  [
    hoistDescendants,
    ...ofExtensions("first"),
    deleteItemsQuickly,
    sortItems,
    resetSpans,
    deleteItems,
    deleteAndRenumber,
    joinLists,
    lowerDuplicates,
    lowerNeighbours,
    shortenFloats,
    compressIntegers,
    lowerIntegers,
    trimCommonEnds,
    simplifyStrings,
  ],
  [
    switchArms,
    reorder,
    ...ofExtensions("later"),
    simplifyTwins,
    simplifyAcrossStrings,
    scaleFloats,
    redistribute,
  ],
  [tryRelatives, jumpIntegers, lowerCharacters, deletePairs, deleteFromTwoLists],
];

/** Shrinks until no pass finds anything simpler. */
export function* shrink(shrinker: Shrinker): Shrinking {
  const stages = allStages();
  /** Maps each pass to the value of `shrinker.steps` when it last found nothing. */
  const idleAt = new Map<Pass, number>();
  for (let stage = 0; stage < stages.length;) {
    const before = shrinker.steps;
    for (const pass of stages[stage]) {
      const { steps } = shrinker;
      if (idleAt.get(pass) === steps) continue;
      yield* pass(shrinker);
      if (shrinker.steps === steps) idleAt.set(pass, steps);
    }
    stage = shrinker.steps > before ? 0 : stage + 1;
  }
}
