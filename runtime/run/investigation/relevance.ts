import { Leaf } from "../../choices/leaf.js";
import { Recorder } from "../../choices/recorder.js";
import { Source } from "../../choices/source.js";
import {
  FRESH,
  nodesOf,
  planOf,
  replaced,
  type Choice,
  type Plan,
  type Replacement,
} from "../../choices/span.js";
import { presetAt } from "../../propose/profile.js";
import { show } from "../../report/show.js";
import { isSimplest } from "../../shrink/order.js";
import { Case } from "../case.js";
import type { Allowance } from "./minimise.js";
import { inputsOf, partsOf, type Part } from "./parts.js";
import type { Property } from "../property.js";
import type { Steps } from "../steps.js";

/** How many random values are tried for each part. This is enough to use each preset profile about once. */
const SAMPLES = 32;
const JOINT_SAMPLES = 16;
const MAX_PARTS = 100;

/** Finds the parts whose value does not matter: the same bug occurs when they are varied, alone and together. */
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
  const irrelevant: Part[] = [];
  /** Runs the minimum with `edits` applied. Returns that case if it fails with the same bug. */
  function* failing(edits: Replacement[], sample: number): Steps<Case | undefined> {
    if (allowance.spent) return undefined;
    const source = new Source(new Recorder(replaced(edits)));
    source.restart(0, sample, presetAt(0, sample), sample % 4 === 1 ? 1 : 0.1);
    const tried = yield* allowance.run(new Case(property, source, { isOrdinary }));
    return tried.rejected || tried.bug !== bug ? undefined : tried;
  }
  function* makesNoDifference({ node, input }: Part): Steps<boolean> {
    const textIn = (tried: Case): string =>
      tried
        .inputs()
        .flatMap((one) => (one.name === input ? show(one) : []))
        .join();
    // First try values from elsewhere in the case, since an equality such as `a === b` is the likeliest way to pass.
    const { strategy, choice } = node.span;
    const others = choices
      .filter((other) => other !== choice && strategy instanceof Leaf && strategy.has(other))
      .slice(0, 4);
    const plans = [
      ...others.map(planOf),
      ...(isSimplest(node.span) ? [] : [undefined]),
      ...Array<Plan>(SAMPLES).fill(FRESH),
    ];
    // Check that the value really varies. It cannot if it refers to the result of the only earlier call, or if a
    // `SumTo` total determines it.
    const before = textIn(minimum);
    let hasVaried = false;
    for (const [sample, plan] of plans.entries()) {
      const tried = yield* failing([[node, plan]], sample);
      if (tried === undefined) return false;
      hasVaried ||= textIn(tried) !== before;
    }
    // Vary the parts together too. `price * count > 0` fails for any `price` if `count` is 0, and vice versa.
    const together = [node, ...irrelevant.map((part) => part.node)].map((one): Replacement => [one, FRESH]);
    for (let sample = 0; hasVaried && together.length > 1 && sample < JOINT_SAMPLES; sample++)
      if ((yield* failing(together, sample)) === undefined) return false;
    return hasVaried;
  }

  const queue = inputsOf(minimum);
  for (let at = 0; at < queue.length && at < MAX_PARTS; at++) {
    const part = queue[at];
    if (part.span.strategy.mostValues === 1) continue;
    if (yield* makesNoDifference(part)) irrelevant.push(part);
    else queue.push(...partsOf(part).slice(0, MAX_PARTS));
  }
  return irrelevant;
}
