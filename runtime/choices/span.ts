import type { BaseStrategy } from "./strategy.js";

/** A typed decision: a leaf's value, or the position of a union's arm. */
export type Choice = number | bigint | string;

interface Choices {
  readonly choice?: Choice | undefined;
  readonly children: readonly Plan[];
  /** Extra data that the strategy stored with its choices, such as a generated function. */
  readonly kept?: unknown;
}

/**
 * Choices to follow, or `undefined` for the simplest value. Because a plan is a tree, an edit to one value never shifts
 * the choices of the next. A list gets one item for each child. An invalid choice becomes the nearest valid one.
 */
export type Plan = Choices | undefined;

/** The plan for new random choices. */
export const FRESH: Plan = { children: [] };

/** The choices that a strategy made. Followed as a plan, they make the same value again. */
export interface Span extends Choices {
  readonly strategy: BaseStrategy<unknown>;
  choice: Choice | undefined;
  children: Span[];
  kept: unknown;
  /** Set only in a copy made for printing. A "free" field makes no difference to the failure, and is not printed. */
  shown?: "whole" | "free";
}

export function planOf(choice: Choice): Plan {
  return { choice, children: [] };
}

export function copyOf({ strategy, choice, children, kept }: Span): Span {
  return { strategy, choice, children: children.map(copyOf), kept };
}

/** The number of spans in the tree. */
export function sizeOf({ children }: Span): number {
  return children.reduce((size, child) => size + sizeOf(child), 1);
}

/** The number of spans and characters in the tree, since a long text makes a case large too. */
export function bulkOf({ choice, children }: Span): number {
  let bulk = 1 + (typeof choice === "string" ? choice.length : 0);
  for (let at = 0; at < children.length; at++) bulk += bulkOf(children[at]);
  return bulk;
}

/** Finds the outermost descendants of `span` that `strategy` made. Returns each one's parent and index in it. */
export function placesOf(strategy: BaseStrategy<unknown>, span: Span): [parent: Span, position: number][] {
  return span.children.flatMap((child, position): [Span, number][] =>
    child.strategy === strategy ? [[span, position]] : placesOf(strategy, child),
  );
}

/** A span with its place in the tree. */
export interface Node {
  readonly span: Span;
  readonly parent: Node | undefined;
  /** Its position among its parent's children. */
  readonly position: number;
  /** Its position among all the nodes. */
  readonly order: number;
}

/** Every span of the tree, each before its children. */
export function nodesOf(root: Span): Node[] {
  const nodes: Node[] = [];
  const visit = (span: Span, parent: Node | undefined, position: number): void => {
    const node = { span, parent, position, order: nodes.length };
    nodes.push(node);
    span.children.forEach((child, at) => visit(child, node, at));
  };
  visit(root, undefined, 0);
  return nodes;
}

/** Groups the nodes by `keyOf`, leaving out those whose key is `undefined`. */
export function groupNodes(nodes: readonly Node[], keyOf: (node: Node) => unknown): Node[][] {
  const groups = new Map<unknown, Node[]>();
  for (const node of nodes) {
    const key = keyOf(node);
    if (groups.has(key)) groups.get(key)?.push(node);
    else if (key !== undefined) groups.set(key, [node]);
  }
  return [...groups.values()];
}

export type Replacement = readonly [Node, Plan];

/** A plan for the whole tree, with each given node replaced by its plan. None of the nodes may contain another. */
export function replaced(replacements: readonly Replacement[]): Plan {
  const copies = new Map<Span, { choice: Choice | undefined; children: Plan[] }>();
  let root: Plan;
  const put = (node: Node, plan: Plan): void => {
    const { parent } = node;
    if (parent === undefined) return void (root = plan);
    let copy = copies.get(parent.span);
    if (copy === undefined) {
      copies.set(parent.span, (copy = { choice: parent.span.choice, children: [...parent.span.children] }));
      put(parent, copy);
    }
    copy.children[node.position] = plan;
  };
  for (const [node, plan] of replacements) put(node, plan);
  return root;
}

export function contains(outer: Node, node: Node | undefined): boolean {
  return node !== undefined && (node.span === outer.span || contains(outer, node.parent));
}
