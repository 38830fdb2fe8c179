import type { CheckResult } from "arbitype";

export type Attempt = (options: { seed: number; cases?: number }) => CheckResult;

/** The results of one run for each of the seeds from 1 to `count`. */
export function overSeeds(count: number, attempt: Attempt, options: { cases?: number } = {}): CheckResult[] {
  return Array.from({ length: count }, (_, at) => attempt({ seed: at + 1, ...options }));
}
