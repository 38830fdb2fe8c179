import { amount, percent } from "../report/figures.js";
import { mean, median } from "../statistics.js";
import type { Plan, Report, Suite } from "../suite.js";
import { CASES, type RealBug } from "./bug.js";
import { installPackages, quietly } from "./packages.js";

/** Some packages work in local time, and the figures should not depend on the machine's zone. */
function inUtc<T>(work: () => T): T {
  const zone = process.env.TZ;
  process.env.TZ = "UTC";
  try {
    return work();
  } finally {
    if (zone === undefined) delete process.env.TZ;
    else process.env.TZ = zone;
  }
}

const medianTime = (times: readonly number[]): string => (times.length > 0 ? amount(median(times)) : "-");

function score(bugs: readonly RealBug[], { libraries, seeds }: Plan): Report {
  for (const bug of bugs) bug.checkWitness();
  const rows = bugs.map(({ name, timeToFind }) => {
    const times = libraries.map((library) => seeds.flatMap((seed) => timeToFind(library, seed) ?? []));
    return { name, times, values: times.map((finds) => finds.length / seeds.length) };
  });
  const means = libraries.map((_, i) => mean(rows.map((row) => row.values[i])));
  const groups = [...rows, { name: "mean", values: means }];
  const title = `Share of ${seeds.length} seeds that find the bug in ${CASES} cases`;
  return {
    tables: [],
    data: [
      [["Bug", ...libraries], ...groups.map(({ name, values }) => [name, ...values.map(percent)])],
      [
        ["Median ms to the first failure", ...libraries],
        ...rows.map(({ name, times }) => [name, ...times.map(medianTime)]),
      ],
    ],
    chart: { title, series: libraries, groups, format: percent },
  };
}

export const findingReal =
  (bugs: readonly RealBug[]): Suite =>
  (plan) => {
    installPackages();
    const wanted = bugs.filter(({ name }) => plan.wants(name));
    return inUtc(() => quietly(() => score(wanted, plan)));
  };
