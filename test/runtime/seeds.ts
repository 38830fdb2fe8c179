import type { CheckResult } from "arbitype";
import { Returned } from "../../runtime/values/thrown.js";

export type Attempt = (options: { seed: number; cases?: number }) => CheckResult;

/** The results of one run for each of the seeds from 1 to `count`. */
export function overSeeds(count: number, attempt: Attempt, options: { cases?: number } = {}): CheckResult[] {
  return Array.from({ length: count }, (_, at) => attempt({ seed: at + 1, ...options }));
}

/** How many of the runs found arguments for which the property returned false. Any other failure is an error. */
export function countFinds(results: CheckResult[]): number {
  for (const { ok, counterexample, cause } of results)
    if (!ok && !(counterexample && cause instanceof Returned))
      throw new Error("A run failed for another reason.", { cause });
  return results.filter(({ counterexample }) => counterexample).length;
}
