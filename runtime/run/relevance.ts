import { Leaf } from "../choices/leaf.js";
import { presetAt } from "../propose/profile.js";
import { Recorder } from "../choices/recorder.js";
import { Source } from "../choices/source.js";
import { FRESH, nodesOf, planOf, replaced, type Choice, type Node, type Plan } from "../choices/span.js";
import { compare, isSimplest, measure } from "../shrink/order.js";
import { Product } from "../strategies/basic/product.js";
import { Union } from "../strategies/basic/union.js";
import { List } from "../strategies/collections/list.js";
import { Case } from "./case.js";
import type { Allowance } from "./minimise.js";
import type { Property } from "./property.js";
import type { Steps } from "./steps.js";

/** About one for each profile. */
const SAMPLES = 32;
const MAX_PARTS = 40;

/** The parts of `node` that a path can name. A union stands for its arm. */
function partsOf(node: Node, path: string): [Node, string][] {
  const { strategy, children } = node.span;
  return children.flatMap((span, position): [Node, string][] => {
    const child = { span, parent: node, position, order: 0 };
    const step =
      strategy instanceof Product
        ? strategy.step(position)
        : strategy instanceof List
          ? `[${position}]`
          : strategy instanceof Union
            ? ""
            : undefined;
    if (step === undefined) return [];
    return step === "" ? partsOf(child, path) : [[child, path + step]];
  });
}

/** The paths of the parameters and fields for which every other value tried fails in the same way. */
export function* findIrrelevant(property: Property, minimum: Case, allowance: Allowance): Steps<string[]> {
  const { bug } = minimum;
  const choices = [
    ...new Set(
      nodesOf(minimum.span)
        .filter(({ span }) => span.strategy instanceof Leaf)
        .map(({ span }) => span.choice as Choice),
    ),
  ];
  function* makesNoDifference(node: Node): Steps<boolean> {
    // The values elsewhere in the case come first, since being equal to one is the likeliest way to pass.
    const { strategy, choice } = node.span;
    const others = choices
      .filter((other) => other !== choice && strategy instanceof Leaf && strategy.has(other))
      .slice(0, 4);
    const plans = [
      ...others.map(planOf),
      ...(isSimplest(node.span) ? [] : [undefined]),
      ...Array<Plan>(SAMPLES).fill(FRESH),
    ];
    // A reference with one call to refer to has no other value, whatever is tried.
    let hasVaried = false;
    for (const [sample, plan] of plans.entries()) {
      if (allowance.spent) return false;
      const source = new Source(new Recorder(replaced([[node, plan]])));
      const tried = new Case(
        property,
        source.restart(0, sample, presetAt(0, sample), sample % 4 === 1 ? 1 : 0.1),
      );
      if ((yield* allowance.run(tried)).rejected || tried.bug !== bug) return false;
      hasVaried ||= compare(measure(tried.span), measure(minimum.span)) !== 0;
    }
    return hasVaried;
  }

  const root: Node = { span: minimum.span, parent: undefined, position: 0, order: 0 };
  const queue = minimum
    .inputs()
    .map(({ name, span }, position): [Node, string] => [{ span, parent: root, position, order: 0 }, name]);
  const irrelevant: string[] = [];
  for (let at = 0; at < queue.length && at < MAX_PARTS; at++) {
    const [node, path] = queue[at];
    if (node.span.strategy.mostValues === 1) continue;
    if (yield* makesNoDifference(node)) irrelevant.push(path);
    else queue.push(...partsOf(node, path).slice(0, MAX_PARTS));
  }
  return irrelevant;
}
