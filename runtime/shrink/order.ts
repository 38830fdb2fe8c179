import { Leaf, type Rank } from "../choices/leaf.js";
import type { Span } from "../choices/span.js";
import { Constant } from "../strategies/basic/constant.js";
import { Product } from "../strategies/basic/product.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";

/** How simple a tree of choices is. */
export interface Measure {
  readonly size: number;
  readonly ranks: Rank;
  /** Equal for equal trees. */
  readonly key: string;
}

export function measure(root: Span): Measure {
  const ranks: Rank = [];
  let size = 0;
  const visit = ({ strategy, choice, children }: Span): void => {
    if (!(strategy instanceof Constant)) size++;
    if (strategy instanceof Leaf) for (const rank of strategy.rank(choice)) ranks.push(rank);
    else if (choice !== undefined) ranks.push(choice as number);
    else if (!(strategy instanceof Product || strategy instanceof Constant)) ranks.push(children.length);
    children.forEach(visit);
  };
  visit(root);
  return { size, ranks, key: ranks.join() };
}

export function compareRanks(a: Rank, b: Rank): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    if (a[at] < b[at]) return -1;
    if (a[at] > b[at]) return 1;
  }
  return a.length - b.length;
}

/** Negative if `a` is simpler: it has fewer spans, or else the first choice that differs is lower. */
export function compare(a: Measure, b: Measure): number {
  return a.size - b.size || compareRanks(a.ranks, b.ranks);
}

export function isSimplest({ strategy, choice, children }: Span): boolean {
  if (strategy instanceof Leaf) return Object.is(choice, strategy.simplest());
  if (strategy instanceof Union && choice !== strategy.simplestArm) return false;
  return !(strategy instanceof List && children.length > strategy.sizes.min) && children.every(isSimplest);
}
