import type { Source } from "../../choices/source.js";
import { FRESH, nodesOf, type Node, type Plan, type Replacement, type Span } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { Leaf } from "../../choices/leaf.js";
import type { Fields } from "../fields.js";
import { Product } from "../../strategies/basic/product.js";

/** A case that is being mutated, or that gives parts to another. */
export class Parent {
  private listed: Node[] | undefined = undefined;
  private grouped: Node[][] | undefined = undefined;

  constructor(
    readonly root: Span,
    private readonly fields: Fields,
  ) {}

  get nodes(): Node[] {
    return (this.listed ??= nodesOf(this.root));
  }

  /** The nodes that could have another value, by field, so that a large tree's keys do not crowd out the key beside it. */
  get groups(): Node[][] {
    if (this.grouped) return this.grouped;
    const groups = new Map<number, Node[]>();
    const visit = (node: Node, outer: number): void => {
      const { strategy, choice, children } = node.span;
      if (node.parent && strategy.isEditable) {
        // A recursive union has a group for each arm, so that a tree's many leaves do not crowd out its inner nodes.
        const arm = strategy.unbounded ? ((choice as number | undefined) ?? 0) : 0;
        const key = this.fields.part(outer, strategy) + arm;
        if (!groups.get(key)?.push(node)) groups.set(key, [node]);
      }
      for (let position = 0; position < children.length; position++) {
        const field = strategy instanceof Product ? this.fields.at(strategy, position) : outer;
        visit({ span: children[position], parent: node, position, order: 0 }, field);
      }
    };
    visit({ span: this.root, parent: undefined, position: 0, order: 0 }, 0);
    return (this.grouped = [...groups.values()]);
  }
}

/** What a mutator has to work with. */
export interface Mutation {
  /** Its random numbers and new values. */
  readonly source: Source;
  readonly parent: Parent;
  /** A case to take parts from, which may be the parent. */
  readonly donor: Parent;
  /** These are used in place of the usual ones. */
  readonly aimed?: readonly Mutator[] | undefined;
}

/**
 * Proposes a change to `node`, a part of the parent that was picked at random, and that `strategy` made. It returns a node with the plan to put in
 * its place, or `undefined` if it has none. Any plan gives a valid value, since strategies keep to their types.
 */
export type Mutator<S = BaseStrategy<unknown>> = (
  node: Node,
  mutation: Mutation,
  strategy: S,
) => Replacement | undefined;

/** The size budgets of new parts. With 1, each recursive part takes its way out at once. */
const SMALL_BUDGETS = [1, 1, 1, 6, 16];

/** Follows `plan` away from the case's own tree. What the plan leaves to chance stays small. */
export function build(strategy: BaseStrategy<unknown>, plan: Plan, source: Source, budget?: number): Span {
  if (plan !== FRESH && plan?.choice !== undefined && strategy instanceof Leaf)
    return { strategy, choice: strategy.nearest(plan.choice), children: [], kept: undefined };
  const apart = source.fork({ children: [plan] });
  // A string has no parts, and needs the budget for its length.
  if (!(strategy instanceof Leaf)) apart.startValue(budget ?? source.pick(SMALL_BUDGETS));
  strategy.generate(apart);
  return apart.tree.latest();
}
