import type { Source } from "../../choices/source.js";
import { FRESH, nodesOf, type Node, type Plan, type Replacement, type Span } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { Leaf } from "../../choices/leaf.js";
import type { Fields } from "../fields.js";
import { Product } from "../../strategies/basic/product.js";

/** A case that is being mutated, or that donates parts to a mutant of another case. */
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

  /** The editable nodes by field. Picking a field first gives a lone argument the same chance as a tree's many keys. */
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

export interface Mutation {
  /** Supplies random numbers and new values. */
  readonly source: Source;
  readonly parent: Parent;
  /** A case to take parts from, which may be the parent. */
  readonly donor: Parent;
  /** The mutators of an `Aim`, which replace the usual ones. */
  readonly aimed?: readonly Mutator[] | undefined;
}

/**
 * Proposes a change to `node`, a random part of the parent, whose strategy is `strategy`. Returns a node and the plan
 * to replace it, or `undefined` for no change. Any plan is safe, since a strategy only makes values of its type.
 */
export type Mutator<S = BaseStrategy<unknown>> = (
  node: Node,
  mutation: Mutation,
  strategy: S,
) => Replacement | undefined;

/** The size budgets of new parts. With a budget of 1, each recursive part takes its base case at once. */
const SMALL_BUDGETS = [1, 1, 1, 6, 16];

/** Builds a span from `plan` on a fork of `source`, leaving the case's tree alone. Random parts are kept small. */
export function build(strategy: BaseStrategy<unknown>, plan: Plan, source: Source, budget?: number): Span {
  if (plan !== FRESH && plan?.choice !== undefined && strategy instanceof Leaf)
    return { strategy, choice: strategy.nearest(plan.choice), children: [], kept: undefined };
  const apart = source.fork({ children: [plan] });
  // Only a value with parts gets a small budget. A string needs the usual budget for its length.
  if (!(strategy instanceof Leaf)) apart.startValue(budget ?? source.pick(SMALL_BUDGETS));
  strategy.generate(apart);
  return apart.tree.latest();
}
