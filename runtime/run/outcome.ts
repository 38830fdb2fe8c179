import type { Rejection } from "../choices/rejection.js";
import type { Site } from "../schema.js";
import { tagOf } from "../values/made.js";
import { print } from "../values/print.js";
import { describeThrown, isError, Returned } from "../values/thrown.js";

export class Failure {
  constructor(readonly cause: unknown) {}
}

/** The case called its runner's `skip()`. That ends the whole run, which rethrows `thrown` to the runner. */
export class Skip {
  constructor(readonly thrown: unknown) {}
}

/** The result of a case. `undefined` is a pass. */
export type Outcome = Failure | Rejection | Skip | undefined;

/** Maps each failed result of `check` to its cause, so that a property that returns such a result fails too. */
export const failedChecks = new WeakMap<object, unknown>();

const returned = (what: string): Failure => new Failure(new Returned(what));
const RETURNED_FALSE = returned("false");

/** The outcome of a case whose property returned `result`. */
export function outcomeOf(result: unknown, { falsyFails }: Site): Outcome {
  if (result === true || (result === undefined && falsyFails !== "all")) return undefined;
  if (result === false) return RETURNED_FALSE;
  if (!result) return falsyFails ? returned(print(result)) : undefined;
  if (typeof result === "function")
    return returned("a function, which nothing calls. Take its parameters in the property itself");
  if (typeof result !== "object") return undefined;
  if (tagOf(result).endsWith("Generator")) return returned("a generator, whose body never runs");
  if (failedChecks.has(result))
    return returned(
      `a \`check\` that failed: ${describeThrown(failedChecks.get(result), "It").replace(/\.$/, "")}`,
    );
  return isError(result) ? new Failure(result) : undefined;
}
