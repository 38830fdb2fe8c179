/** The mutators that work on the structure of a value. */
import { Leaf } from "../../choices/leaf.js";
import { FRESH, placesOf, planOf, type Choice, type Plan, type Span } from "../../choices/span.js";
import { editSequence } from "../../propose/sequences.js";
import type { Union } from "../../strategies/basic/union.js";
import { build, type Mutator } from "./mutator.js";

const WRAP_TRIES = 6;

const ODDS = {
  /** The chance that `wrap` turns `x` into `node(x, x)`, with `x` as every subtree, and not into `node(x, leaf)`. */
  everyPlace: 0.3,
};

/** Replaces a leaf with a similar value, such as the next number or a string with one character changed. */
export const nearby: Mutator<Leaf<Choice>> = (node, { source }, leaf) => [
  node,
  planOf(leaf.nearby(node.span.choice as Choice, source)),
];

/** A list gains, repeats, loses or moves an item. */
export const editItems: Mutator = (node, { source }) => [
  node,
  { children: editSequence<Plan>(node.span.children, source, () => FRESH) },
];

/** Switches a union to another arm, whose contents are the old ones as far as they fit, the simplest, or random. */
export const otherArm: Mutator<Union<unknown>> = (node, { source }, { arms, isWeighted }) => {
  if (isWeighted) return undefined;
  const { choice, children } = node.span;
  const isDeep = (arm: number): boolean => arms[arm].nested || arms[arm].isContainer;
  const anyOther = (): number => ((choice as number) + 1 + source.below(arms.length - 1)) % arms.length;
  // Prefer to swap a container for a container, or a primitive for a primitive, since code confuses those most.
  let other = anyOther();
  for (let tried = 0; tried < 4 && isDeep(other) !== isDeep(choice as number); tried++) other = anyOther();
  return [node, { choice: other, children: [source.pick([children[0], undefined, FRESH, FRESH])] }];
};

const isNumber = ({ choice, strategy }: Span): boolean =>
  typeof choice === "number" && strategy instanceof Leaf;

/** Increments one number of an object and resets the later ones, as 1.4.2 becomes 2.0.0 or 9:59 becomes 10:00. */
export const carry: Mutator = (node, { source }) => {
  const { children } = node.span;
  const numbers = children.filter(isNumber);
  if (numbers.length < 2) return undefined;
  const raised = children.indexOf(numbers[source.below(numbers.length - 1)]);
  const plans = children.map((child, at): Plan => {
    if (at <= raised) return at < raised ? child : planOf((child.choice as number) + 1);
    return isNumber(child) ? undefined : child;
  });
  return [node, { children: plans }];
};

export const regenerate: Mutator = (node) => [node, FRESH];

/** Nests a recursive value in a new one: `x` becomes `node(x, leaf)`, or `node(x, x)` to keep a tree balanced. */
export const wrap: Mutator = (node, { source }) => {
  const { strategy } = node.span;
  for (let tried = 0; tried < WRAP_TRIES && strategy.unbounded; tried++) {
    const outer = build(strategy, FRESH, source, 1);
    const places = placesOf(strategy, outer);
    if (places.length === 0) continue;
    for (const [parent, position] of source.chance(ODDS.everyPlace) ? places : [source.pick(places)])
      parent.children[position] = node.span;
    return [node, outer];
  }
  return undefined;
};
