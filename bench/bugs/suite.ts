import { type Domain, tuple } from "../domains.js";
import { type Library, type Property, runWith } from "../libraries.js";
import { percent } from "../report/figures.js";
import type { Run } from "../run.js";
import { mean } from "../statistics.js";
import type { Suite } from "../suite.js";

const CASES = 256;

export interface Bug {
  name: string;
  isFound(library: Library, seed: number): boolean;
}

/** Each property has a file of its own, so that arbitype sees no literal of another bug or of the peers. */
export function bug<A extends unknown[]>(
  name: string,
  property: { holds: Property<A>; run: Run },
  ...domains: NoInfer<{ [K in keyof A]: Domain<A[K]> }>
): Bug {
  const peers = tuple<A>(...domains);
  return {
    name,
    isFound: (library, seed) =>
      !runWith[library]({ peers, arbitype: (_, options) => property.run(options) }, property.holds, {
        seed,
        cases: CASES,
        shrink: false,
      }).ok,
  };
}

export const finding =
  (bugs: readonly Bug[]): Suite =>
  ({ libraries, seeds, wants }) => {
    const rows = bugs
      .filter(({ name }) => wants(name))
      .map(({ name, isFound }) => ({
        name,
        values: libraries.map((library) => mean(seeds.map((seed) => Number(isFound(library, seed))))),
      }));
    const means = libraries.map((_, i) => mean(rows.map((row) => row.values[i])));
    const groups = [...rows, { name: "mean", values: means }];
    const title = `Share of ${seeds.length} seeds that find the bug in ${CASES} cases`;
    return {
      tables: [],
      data: [[["Bug", ...libraries], ...groups.map(({ name, values }) => [name, ...values.map(percent)])]],
      chart: { title, series: libraries, groups, format: percent },
    };
  };
