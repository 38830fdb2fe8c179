import { type Library, runWith } from "../libraries.js";
import { amount, percent } from "../report/figures.js";
import { mean } from "../statistics.js";
import type { Suite } from "../suite.js";
import { type Problem, PROBLEMS } from "./problems.js";

const CASES = 1000;
/** Near the top of `i32`, fast-check lowers two close numbers a few at a time, for hours. */
const MOST_CALLS = 20_000;
const RELIABLE = 0.95;

/** One run. `calls` is those after the first failure, and is absent if none was found. */
function attempt(problem: Problem, library: Library, seed: number): { minimal: boolean; calls?: number } {
  let calls: number | undefined;
  const holds = (...args: unknown[]): boolean => {
    // Passing everything from here on is the one way to stop any shrinker.
    if (calls === MOST_CALLS) return true;
    const fails = problem.fails(...args);
    if (calls !== undefined) calls++;
    else if (fails) calls = 0;
    return !fails;
  };
  const { counterexample } = runWith[library](problem.inputs, holds, { seed, cases: CASES, shrink: true });
  return { minimal: counterexample !== undefined && problem.isMinimum(...counterexample), calls };
}

export const shrinking: Suite = ({ libraries, seeds, wants }) => {
  const groups = PROBLEMS.filter(({ name }) => wants(name)).map((problem) => {
    const runs = libraries.map((library) => seeds.map((seed) => attempt(problem, library, seed)));
    const calls = runs.map((attempts) => mean(attempts.flatMap((run) => run.calls ?? [])));
    return {
      name: problem.name,
      values: runs.map((attempts) => mean(attempts.map((run) => Number(run.minimal)))),
      calls: [...calls, problem.hypothesisCalls ?? NaN].map((n) =>
        Number.isNaN(n) ? "" : amount(Math.round(n)),
      ),
    };
  });
  const reliable = libraries.map((_, i) => groups.filter(({ values }) => values[i] >= RELIABLE).length);
  return {
    tables: [],
    data: [
      [
        ["Seeds at the minimum", ...libraries],
        ...groups.map(({ name, values }) => [name, ...values.map(percent)]),
        [`problems at ${percent(RELIABLE)} or more`, ...reliable.map((n) => `${n} of ${groups.length}`)],
      ],
      [
        ["Calls after the first failure", ...libraries, "Hypothesis"],
        ...groups.map(({ name, calls }) => [name, ...calls]),
      ],
    ],
    chart: {
      title: `Share of ${seeds.length} seeds that report the minimum`,
      series: libraries,
      groups,
      format: percent,
    },
  };
};
