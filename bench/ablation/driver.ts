/** Searches as a worker of `arbitype fuzz` does, but for a number of cases, so that a seed always gives one result. */
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Feedback from "../../dist/cli/probes/code-feedback.js";
import type { Probes } from "../../dist/cli/probes/probes.js";
import type { Driver } from "../../dist/runtime/run/handle.js";
import { ROOT } from "../root.js";

const load = createRequire(join(ROOT, "dist/cli/"));
const { CodeFeedback } = load("./probes/code-feedback.js") as typeof Feedback;
const probes = Reflect.get(globalThis, load("./workers/protocol.js").PROBES_GLOBAL) as Probes;

export const driver: Driver = (handle) => {
  let left = handle.settings.cases;
  const guide = {
    feedback: new CodeFeedback(probes),
    hasEnough: () => left <= 0,
    onCase: ({ hasEnded }: { hasEnded: boolean }) => void (left -= Number(hasEnded)),
  };
  return handle.open({ guide, settings: { cases: 2000, maxRejects: Infinity } }).search();
};
