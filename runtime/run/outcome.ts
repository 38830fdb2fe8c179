import type { Rejection } from "../choices/rejection.js";
import { isError, ReturnedFalse } from "../values/thrown.js";

export class Failure {
  constructor(readonly cause: unknown) {}
}

/** What came of a case. `undefined` is a pass. */
export type Outcome = Failure | Rejection | undefined;

const RETURNED_FALSE = new Failure(new ReturnedFalse());

/** What a property means by returning `result`. */
export function outcomeOf(result: unknown): Outcome {
  if (result === undefined || result === true) return undefined;
  return result === false ? RETURNED_FALSE : isError(result) ? new Failure(result) : undefined;
}
