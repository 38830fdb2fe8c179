import { type Library, type Property, runWith } from "../libraries.js";
import { amount } from "../report/figures.js";
import { interleave, sum, time } from "../statistics.js";
import type { Plan, Suite, Table } from "../suite.js";
import { freshProcess } from "./fresh.js";
import { importTable } from "./importing.js";
import { uniformTable } from "./uniform.js";
import { type Workload, WORKLOADS } from "./workloads.js";

const CASES = 256;
const WARM_UP_MS = 400;

/** One for each number, character and container. */
function sizeOf(value: unknown): number {
  if (typeof value === "string") return Math.max([...value].length, 1);
  return typeof value === "object" && value !== null ? 1 + sum(Object.values(value).map(sizeOf)) : 1;
}

function run(workload: Workload, library: Library, holds: Property<unknown[]>, seed: number): void {
  if (!runWith[library](workload, holds, { seed, cases: CASES, shrink: true }).ok) {
    throw new Error(`${library} failed a property that always holds, on "${workload.name}".`);
  }
}

/** Warms up and sizes the values in one untimed pass. The timed passes repeat its seeds, and so its values. */
function prepare(workload: Workload, library: Library): { meanSize: number; casesPerMs(): number } {
  let [size, cases, seeds] = [0, 0, 0];
  const weigh = (...args: unknown[]): boolean => {
    size += sum(args.map(sizeOf));
    return ++cases > 0;
  };
  const deadline = performance.now() + WARM_UP_MS;
  while (performance.now() < deadline) run(workload, library, weigh, ++seeds);

  // The arguments escape, so that the optimiser cannot skip making them.
  const kept: unknown[] = [];
  const keep = (first: unknown, second: unknown): boolean => {
    kept[0] = first;
    kept[1] = second;
    return true;
  };
  const pass = (): void => {
    for (let seed = 1; seed <= seeds; seed++) run(workload, library, keep, seed);
  };
  return { meanSize: size / cases, casesPerMs: () => cases / time(pass) };
}

function rateTable({ libraries, rounds, wants }: Plan): Table {
  const rows = WORKLOADS.filter(({ name }) => wants(name)).map((workload) => {
    const prepared = libraries.map((library) => prepare(workload, library));
    const rates = interleave(
      rounds,
      prepared.map(({ casesPerMs }) => casesPerMs),
    );
    return [workload.name, ...prepared.map(({ meanSize }, i) => `${amount(rates[i])} (${amount(meanSize)})`)];
  });
  return [["Cases a millisecond (mean size)", ...libraries], ...rows];
}

export const generating: Suite = (plan) => {
  const data = [freshProcess(plan)];
  return { tables: [rateTable(plan), uniformTable(plan), importTable(plan)], data };
};
