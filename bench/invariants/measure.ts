import { type Contender, fails, searchWith, type Workload } from "./contenders.js";
import { seeded } from "./random.js";

const SOUNDNESS_CASES = 10_000;

export interface Attempt {
  found: boolean;
  milliseconds: number;
}

/** Throws unless the written generator makes valid values, on which the code holds with no fault on. */
export function checkSound({ name, written, isValid, holds }: Workload): void {
  const random = seeded(0);
  for (let i = 0; i < SOUNDNESS_CASES; i++) {
    const args = written(random);
    if (!isValid(...args)) throw new Error(`The written generator of "${name}" made an invalid value.`);
    if (fails(holds, args)) throw new Error(`The workload "${name}" fails with no fault switched on.`);
  }
}

/** One timed run with `fault` switched on. Throws if its counterexample is not due to the fault. */
export function attempt(
  contender: Contender,
  workload: Workload,
  fault: string,
  settings: { seed: number; cases: number },
): Attempt {
  const { name, code, isValid, holds } = workload;
  code.fault.name = fault;
  const start = performance.now();
  const counterexample = searchWith[contender](workload, settings);
  const milliseconds = performance.now() - start;
  code.fault.name = "";
  if (counterexample && (!isValid(...counterexample) || fails(holds, counterexample))) {
    throw new Error(
      `With seed ${settings.seed}, ${contender} failed "${name}" on a value that is invalid or needs no fault.`,
    );
  }
  return { found: counterexample !== undefined, milliseconds };
}
