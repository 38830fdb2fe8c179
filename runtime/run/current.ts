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

/** Rejects the case unless `condition` holds. A rejected case neither passes nor fails. */
export function assume(condition: unknown): asserts condition {
  if (condition) return;
  // After an `await` the current run is unknown, so always capture a stack then.
  const isLocated = Case.current?.property.locatesRejections ?? true;
  const rejection = new Rejection("`assume`", isLocated ? new Error() : undefined);
  Case.current?.reject(rejection);
  throw rejection;
}
