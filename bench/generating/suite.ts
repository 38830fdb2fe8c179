import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { type Library, type Property, runWith } from "../libraries.js";
import { amount, times } from "../report/figures.js";
import { geometricMean, interleave, sum, time } from "../statistics.js";
import type { Suite } from "../suite.js";
import { importTable } from "./importing.js";
import { uniformTable } from "./uniform.js";
import { type Workload, WORKLOADS } from "./workloads.js";

const CASES = 256;
const WARM_UP_MS = 400;
const BASELINE = "fast-check";

type Contender = Library | "plain loop";

/** One for each number, character and container. */
function sizeOf(value: unknown): number {
  if (typeof value === "string") return Math.max([...value].length, 1);
  return typeof value === "object" && value !== null ? 1 + sum(Object.values(value).map(sizeOf)) : 1;
}

function run(workload: Workload, contender: Contender, holds: Property<unknown[]>, seed: number): void {
  if (contender === "plain loop") {
    const random = xoroshiro128plus(seed);
    for (let i = 0; i < CASES; i++) holds(...workload.plain(random));
  } else if (!runWith[contender](workload, holds, { seed, cases: CASES, shrink: true }).ok) {
    throw new Error(`${contender} failed a property that always holds, on "${workload.name}".`);
  }
}

/** Warms up and sizes the values in one untimed pass. The timed passes repeat its seeds, and so its values. */
function prepare(workload: Workload, contender: Contender): { meanSize: number; sizePerMs(): number } {
  let [size, cases, seeds] = [0, 0, 0];
  const weigh = (...args: unknown[]): boolean => {
    size += sum(args.map(sizeOf));
    return ++cases > 0;
  };
  const deadline = performance.now() + WARM_UP_MS;
  while (performance.now() < deadline) run(workload, contender, weigh, ++seeds);

  // The arguments escape, so that the optimiser cannot skip making them.
  const kept: unknown[] = [];
  const keep = (first: unknown, second: unknown): boolean => {
    kept[0] = first;
    kept[1] = second;
    return true;
  };
  const pass = (): void => {
    for (let seed = 1; seed <= seeds; seed++) run(workload, contender, keep, seed);
  };
  return { meanSize: size / cases, sizePerMs: () => size / time(pass) };
}

export const generating: Suite = (plan) => {
  const series = [...new Set<Contender>([...plan.libraries, BASELINE, "plain loop"])];
  const rows = WORKLOADS.filter(({ name }) => plan.wants(name)).map((workload) => {
    const prepared = series.map((contender) => prepare(workload, contender));
    const rates = interleave(
      plan.rounds,
      prepared.map(({ sizePerMs }) => sizePerMs),
    );
    return {
      name: workload.name,
      values: rates.map((rate) => rate / rates[series.indexOf(BASELINE)]),
      details: prepared.map(({ meanSize }, i) => `${amount(rates[i] / meanSize)} (${amount(meanSize)})`),
    };
  });
  const means = series.map((_, i) => geometricMean(rows.map(({ values }) => values[i])));
  const groups = rows.length > 0 ? [...rows, { name: "geometric mean", values: means }] : [];
  return {
    tables: [
      [
        ["Speed, weighted by size", ...series],
        ...groups.map(({ name, values }) => [name, ...values.map(times)]),
      ],
      [
        ["Cases a millisecond (mean size)", ...series],
        ...rows.map(({ name, details }) => [name, ...details]),
      ],
      uniformTable(plan),
      importTable(plan),
    ],
    chart: { title: "Generating speed against fast-check, weighted by size", series, groups, format: times },
  };
};
