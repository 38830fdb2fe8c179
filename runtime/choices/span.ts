import type { BaseStrategy } from "./strategy.js";

/** A typed decision: a leaf's value, or the position of a union's arm. */
export type Choice = number | bigint | string;

/**
 * Choices to follow, as a tree. Because it is a tree, an edit to one value never shifts the choices of the next.
 * A list has as many items as children. A choice that does not suit its strategy becomes the nearest that does.
 */
export interface Template {
  readonly choice?: Choice | undefined;
  readonly children: readonly Plan[];
  /** What the strategy kept beside its choices, such as a generated function. */
  readonly kept?: unknown;
}

/** Stands for new random choices. */
export const FRESH: Template = { children: [] };

/** A template, or `undefined` for the simplest value. */
export type Plan = Template | undefined;

/** The choices that a strategy made. Followed as a template, they make the same value again. */
export interface Span extends Template {
  readonly strategy: BaseStrategy<unknown>;
  choice: Choice | undefined;
  children: Span[];
  kept: unknown;
}

export function planOf(choice: Choice): Template {
  return { choice, children: [] };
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

/** The nodes that have the same key, for each key but `undefined`. */
export function groupNodes(nodes: readonly Node[], keyOf: (node: Node) => unknown): Node[][] {
  const groups = new Map<unknown, Node[]>();
  for (const node of nodes) {
    const key = keyOf(node);
    if (groups.has(key)) groups.get(key)?.push(node);
    else if (key !== undefined) groups.set(key, [node]);
  }
  return [...groups.values()];
}

export type Edit = readonly [Node, Plan];

/** The whole tree with each edit's node replaced. No edited node may lie inside another. */
export function edited(edits: readonly Edit[]): Plan {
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
  for (const [node, plan] of edits) put(node, plan);
  return root;
}

export function contains(outer: Node, node: Node | undefined): boolean {
  return node !== undefined && (node.span === outer.span || contains(outer, node.parent));
}
