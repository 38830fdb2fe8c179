import type { Chart } from "./report/chart.js";
import type { Library } from "./libraries.js";

/** What the command line chose. */
export interface Plan {
  libraries: readonly Library[];
  seeds: readonly number[];
  rounds: number;
  scale: number;
  /** Leaves out the slow runs that the first data table does not need. */
  isBrief?: boolean;
  /** Whether to run the row of this name. */
  wants(row: string): boolean;
}

/** Rows of cells, the header first. */
export type Table = string[][];

export interface Report {
  /** The tables for docs/benchmarks.md. */
  tables: Table[];
  /** The tables for docs/data/. The last row of the first is the suite's result, which the page's opening table shows. */
  data?: Table[];
  chart?: Chart;
}

export type Suite = (plan: Plan) => Report | Promise<Report>;
