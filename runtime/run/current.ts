/** The functions that act on the case that is running. */
import { Rejection } from "../choices/rejection.js";
import type { Strategy } from "../types/strategy.js";
import { Case } from "./case.js";

/** As a parameter's default value, gives that parameter its own strategy, which may use earlier parameters. */
export function draw<T>(strategy: Strategy<T>): T {
  if (Case.current) return Case.current.draw(strategy);
  throw new Error(
    "`draw` works in a property's parameters, and in its body up to the first `await`. After that, take a `TestCase` parameter and call its `draw`.",
  );
}

/** How many runs are close to giving up. Only then is a stack worth its cost at each rejection. */
export const nearlyGivingUp = { runs: 0 };

/** Rejects the case unless `condition` holds. A rejected case neither passes nor fails. */
export function assume(condition: unknown): asserts condition {
  if (condition) return;
  const rejection = new Rejection("`assume`", nearlyGivingUp.runs > 0 ? new Error() : undefined);
  Case.current?.reject(rejection);
  throw rejection;
}
