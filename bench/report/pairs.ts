import type { Report } from "../suite.js";
import { amount, times } from "./figures.js";

/** A reading beside the one that it is judged against. */
export type Pair = [name: string, baseline: number, measured: number];

export function reportPairs(title: string, header: [string, string, string], pairs: readonly Pair[]): Report {
  const rows = pairs.map(([name, baseline, measured]) => [
    name,
    amount(baseline),
    amount(measured),
    times(measured / baseline),
  ]);
  const groups = pairs.map(([name, baseline, measured]) => ({ name, values: [measured / baseline] }));
  return {
    tables: [[[...header, "Ratio"], ...rows]],
    chart: { title, series: ["ratio"], groups, format: times },
  };
}
