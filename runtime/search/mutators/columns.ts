/** Views a case as a table. Each column lists the values of one field, wherever in the case that field occurs. */
import { Leaf } from "../../choices/leaf.js";
import type { Span } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { Product } from "../../strategies/basic/product.js";
import type { Fields } from "../fields.js";
import { List } from "../../strategies/collections/list.js";

/** An object or a tuple. It contains the cells whose `order` is at least `from` and less than `to`. */
export interface Extent {
  readonly strategy: BaseStrategy<unknown>;
  readonly from: number;
  to: number;
  /** The height of the tree of same-typed objects that starts at this one. It is 1 if there are no subtrees. */
  height: number;
  /** The enclosing object or tuple. */
  readonly owner: Extent | undefined;
}

/** One value in a column: a leaf or a list. */
export interface Cell {
  readonly span: Span;
  readonly order: number;
  /** The object or tuple that has this cell in a field. */
  readonly owner: Extent;
  /** The nearest enclosing list, or the whole argument if there is none. */
  readonly sequence: Span;
  readonly argument: Span;
}

export type Table = Map<number, Cell[]>;

const orders = new WeakMap<object, number[]>();

/** Field positions in visiting order. A binary tree is visited in order: left subtree, other fields, right subtree. */
function inOrder(product: Product<unknown>): number[] {
  if (!orders.has(product)) {
    const positions = product.fields.map((_, position) => position);
    const subtrees = positions.filter((position) => product.fields[position].unbounded);
    const others = positions.filter((position) => !subtrees.includes(position));
    orders.set(product, subtrees.length === 2 ? [subtrees[0], ...others, subtrees[1]] : positions);
  }
  return orders.get(product) as number[];
}

export function tabulate(root: Span, fields: Fields): Table {
  const table: Table = new Map();
  let order = 0;
  const visit = (span: Span, field: number, owner: Extent, sequence: Span, argument: Span): void => {
    const { strategy, children } = span;
    if (strategy instanceof Leaf || strategy instanceof List) {
      const key = fields.part(field, strategy);
      if (!table.has(key)) table.set(key, []);
      table.get(key)?.push({ span, order: order++, owner, sequence, argument });
    }
    if (!(strategy instanceof Product)) {
      for (const child of children)
        visit(child, field, owner, strategy instanceof List ? span : sequence, argument);
      return;
    }
    const extent = { strategy, from: order, to: 0, height: 1, owner };
    for (const at of inOrder(strategy))
      visit(children[at], fields.at(strategy, at), extent, sequence, argument);
    extent.to = order;
    let outer: Extent | undefined = owner;
    while (outer && outer.strategy !== strategy) outer = outer.owner;
    if (outer) outer.height = Math.max(outer.height, extent.height + 1);
  };
  const whole = { strategy: root.strategy, from: 0, to: Infinity, height: 1, owner: undefined };
  root.children.forEach((argument, at) =>
    visit(argument, fields.at(root.strategy, at), whole, argument, argument),
  );
  return table;
}
