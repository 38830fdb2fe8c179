import { Leaf } from "../../choices/leaf.js";
import { Rejection } from "../../choices/rejection.js";
import type { Source } from "../../choices/source.js";
import { FRESH, sizeOf, type Node, type Plan, type Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { mechanisms } from "../../propose/weights.js";
import { Product } from "../../strategies/basic/product.js";
import { Union } from "../../strategies/basic/union.js";
import { List } from "../../strategies/collections/list.js";
import { TextLeaf } from "../../strategies/text/text-leaf.js";
import type { Fields } from "../fields.js";
import { build, Parent, type Mutation, type Mutator } from "./mutator.js";
import { crossTokens, editTokens, renumber, replaceToken } from "./tokens.js";
import { carry, editItems, nearby, otherArm, regenerate, wrap } from "./tree.js";

/** A mutator, and the class of the strategies whose values it changes. */
interface Row {
  kind: abstract new (...args: never[]) => unknown;
  mutator: Mutator;
}

function on<S>(kind: abstract new (...args: never[]) => S, mutator: Mutator<S>): Row {
  return { kind, mutator: mutator as Mutator };
}

/** Every mutator, with its weight among those that apply to a node. */
const MUTATORS = mechanisms<Row>("mutator", {
  "nearby value": [5, on(Leaf, nearby)],
  "edit items": [5, on(List, editItems)],
  "other arm": [8, on(Union, otherArm)],
  carry: [6, on(Product, carry)],
  regenerate: [1, on(BaseStrategy, regenerate)],
  wrap: [5, on(BaseStrategy, wrap)],
  "edit tokens": [8, on(TextLeaf, editTokens)],
  "replace token": [10, on(TextLeaf, replaceToken)],
  renumber: [3, on(TextLeaf, renumber)],
  "cross tokens": [5, on(TextLeaf, crossTokens)],
});

const byClass = new Map<unknown, Mutator[]>();

function mutatorsFor(strategy: BaseStrategy<unknown>): Mutator[] {
  let mutators = byClass.get(strategy.constructor);
  if (mutators === undefined) {
    mutators = MUTATORS.filter(({ kind }) => strategy instanceof kind).map(({ mutator }) => mutator);
    byClass.set(strategy.constructor, mutators);
  }
  return mutators;
}

/** How many times a mutator is picked at random, in search of one that can change the node. */
const TRIES = 20;
/** The chance that the next mutation hits the same node. Some valid values are two edits apart, with none between. */
const SAME_PART = 0.4;
/** By how many spans a copied value may exceed the size budget. */
const SMALL_COPY = 32;

/** The node at the same place in `root`, unless an earlier mutation took that place away. */
function nodeIn(root: Span, { span, parent, position }: Node): Node | undefined {
  if (parent === undefined) return { span: root, parent, position, order: 0 };
  const outer = nodeIn(root, parent);
  const own = outer?.span.children[position];
  return own?.strategy === span.strategy ? { span: own, parent: outer, position, order: 0 } : undefined;
}

/** The root of a copy of the tree in which `span` replaces `node`. Unchanged subtrees are shared. */
function rootWith({ parent, position }: Node, span: Span): Span {
  if (parent === undefined) return span;
  const { strategy, choice, children, kept } = parent.span;
  return rootWith(parent, { strategy, choice, children: children.with(position, span), kept });
}

/** Returns `root` after one mutation. The mutator is given `node`, but may choose to replace another node. */
function mutateOnce(root: Span, node: Node, mutation: Mutation): Span {
  const { source } = mutation;
  const mutators = mutation.aimed ?? mutatorsFor(node.span.strategy);
  for (let tried = 0; tried < TRIES && mutators.length > 0; tried++) {
    const replacement = source.pick(mutators)(node, mutation, node.span.strategy);
    const target = replacement && nodeIn(root, replacement[0]);
    if (target === undefined) continue;
    const { strategy } = target.span;
    const plan = replacement?.[1] as Span | undefined;
    return rootWith(target, plan?.strategy === strategy ? plan : build(strategy, plan, source));
  }
  return root;
}

/** The parent after `count` mutations below its root. */
export function mutate(mutation: Mutation, count: number): Span {
  const { source, parent } = mutation;
  let { root } = parent;
  let place: Node | undefined;
  for (let left = parent.groups.length > 0 ? count : 0; left > 0; left--) {
    if (place === undefined || !source.chance(SAME_PART)) place = source.pick(source.pick(parent.groups));
    const node = nodeIn(root, place);
    try {
      if (node) root = mutateOnce(root, node, mutation);
    } catch (thrown) {
      // A filter or a constructor refused the mutated value, so skip this mutation.
      if (!Rejection.is(thrown)) throw thrown;
    }
  }
  return root;
}

/**
 * Sometimes plans a value as a mutated copy of an earlier one in the case. Diffs, equality and ordering break on such
 * pairs.
 */
export function nearCopy(strategy: BaseStrategy<unknown>, source: Source, fields: Fields): Plan {
  const { copyChance, copyEdits } = source.profile;
  const earlier = source.tree.closedBy(strategy);
  if (earlier === undefined || source.budget <= 0 || !source.chance(copyChance)) return FRESH;
  // Favour the latest span, which is the previous sibling when a whole subtree is being repeated.
  const original = source.coin() ? earlier[earlier.length - 1] : source.pick(earlier);
  const size = sizeOf(original);
  // Copies of copies would double a recursive value at each level.
  if (strategy.unbounded && size > source.budget + SMALL_COPY) return FRESH;
  if (strategy.unbounded || strategy.nested) source.budget -= size;
  const count = source.pick(copyEdits);
  if (count === 0) return original;
  // Wrap `original` in a dummy root, since `mutate` never changes the root.
  const parent = new Parent({ strategy, choice: undefined, children: [original], kept: undefined }, fields);
  return mutate({ source, parent, donor: parent }, count).children[0];
}
