import { Leaf } from "../../choices/leaf.js";
import { Recorder } from "../../choices/recorder.js";
import { Source } from "../../choices/source.js";
import { FRESH, nodesOf, planOf, replaced, type Choice, type Node, type Plan } from "../../choices/span.js";
import { presetAt } from "../../propose/profile.js";
import { compare, isSimplest, measure } from "../../shrink/order.js";
import { Case } from "../case.js";
import type { Allowance } from "./minimise.js";
import { inputsOf, partsOf, type Part } from "./parts.js";
import type { Property } from "../property.js";
import type { Steps } from "../steps.js";

/** About one for each profile. */
const SAMPLES = 32;
const MAX_PARTS = 100;

/** The parameters and fields for which every other value tried fails in the same way. */
export function* findIrrelevant(property: Property, minimum: Case, allowance: Allowance): Steps<Part[]> {
  const { bug } = minimum;
  const { isOrdinary } = minimum.source;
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
      source.restart(0, sample, presetAt(0, sample), sample % 4 === 1 ? 1 : 0.1);
      const tried = new Case(property, source, { isOrdinary });
      if ((yield* allowance.run(tried)).rejected || tried.bug !== bug) return false;
      hasVaried ||= compare(measure(tried.span), measure(minimum.span)) !== 0;
    }
    return hasVaried;
  }

  const queue = inputsOf(minimum);
  const irrelevant: Part[] = [];
  for (let at = 0; at < queue.length && at < MAX_PARTS; at++) {
    const part = queue[at];
    if (part.span.strategy.mostValues === 1) continue;
    if (yield* makesNoDifference(part.node)) irrelevant.push(part);
    else queue.push(...partsOf(part).slice(0, MAX_PARTS));
  }
  return irrelevant;
}
