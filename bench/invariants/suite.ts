import { amount, percent } from "../report/figures.js";
import { mean, median } from "../statistics.js";
import type { Suite, Table } from "../suite.js";
import { type Contender, type Workload, WRITTEN } from "./contenders.js";
import { ETNA_WORKLOADS } from "./etna/workloads.js";
import { HELD_OUT_WORKLOADS } from "./held-out/workloads.js";
import { type Attempt, attempt, checkSound } from "./measure.js";

const CASES = 256;
const LONG_CASES = 10_000;
const LONG_SEEDS = 5;

/** One long run can take these a minute or more, so their cells for long runs are left blank. */
const TOO_SLOW: readonly Contender[] = ["Hegel"];

/** A row of the report: one fault, or several together. Each list has the attempts of one contender. */
interface Row {
  name: string;
  short: Attempt[][];
  long: Attempt[][];
}

interface Options {
  /** Reports one row for all the faults, so that the figures tell nothing of any workload. */
  totalOnly?: boolean;
}

const shareFound = (attempts: Attempt[]): number => mean(attempts.map(({ found }) => Number(found)));

const shareCell = (attempts: Attempt[]): string => (attempts.length > 0 ? percent(shareFound(attempts)) : "");

function timeCell(attempts: Attempt[]): string {
  const times = attempts.filter(({ found }) => found).map(({ milliseconds }) => milliseconds);
  return times.length > 0 ? amount(median(times)) : "";
}

const finding =
  (workloads: readonly Workload[], { totalOnly = false }: Options = {}): Suite =>
  ({ libraries, seeds, wants }) => {
    const contenders: Contender[] = [...libraries, WRITTEN];
    const longSeeds = seeds.slice(0, LONG_SEEDS);
    const nameOf = (workload: Workload, fault: string): string => `${workload.name}: ${fault}`;

    function measure(workload: Workload, fault: string): Row {
      const attempts = (contender: Contender, cases: number, from: readonly number[]) =>
        from.map((seed) => attempt(contender, workload, fault, { seed, cases }));
      return {
        name: nameOf(workload, fault),
        short: contenders.map((contender) => attempts(contender, CASES, seeds)),
        long: contenders.map((contender) =>
          TOO_SLOW.includes(contender) ? [] : attempts(contender, LONG_CASES, longSeeds),
        ),
      };
    }

    const pool = (name: string, rows: Row[]): Row => ({
      name,
      short: contenders.map((_, i) => rows.flatMap((row) => row.short[i])),
      long: contenders.map((_, i) => rows.flatMap((row) => row.long[i])),
    });

    const table = (heading: string, rows: Row[], cells: (row: Row) => string[]): Table => [
      [heading, ...contenders],
      ...rows.map((row) => [row.name, ...cells(row)]),
    ];

    workloads.forEach(checkSound);
    const groups = workloads
      .map((workload) => ({
        name: workload.name,
        faults: workload.code.FAULTS.filter((fault) => wants(nameOf(workload, fault))).map((fault) =>
          measure(workload, fault),
        ),
      }))
      .filter(({ faults }) => faults.length > 0);
    const faults = groups.flatMap((group) => group.faults);
    const total = pool(`all ${faults.length}`, faults);
    const pooled = totalOnly ? [total] : [...groups.map((group) => pool(group.name, group.faults)), total];

    const [short, long] = [`${CASES} cases`, `${amount(LONG_CASES)} cases`];
    return {
      tables: [
        table(`Found in ${short}`, totalOnly ? [] : faults, (row) => row.short.map(shareCell)),
        table(`Mean in ${short}`, pooled, (row) => row.short.map(shareCell)),
        table(`Mean in ${long}, ${longSeeds.length} seeds`, pooled, (row) => row.long.map(shareCell)),
        table(`Median ms to a failure found in ${short}`, pooled, (row) => row.short.map(timeCell)),
      ],
      chart: {
        title: `Mean share of ${seeds.length} seeds that find a fault in ${CASES} accepted cases`,
        series: contenders,
        groups: pooled.map((row) => ({ name: row.name, values: row.short.map(shareFound) })),
        format: percent,
      },
    };
  };

export const invariants = finding(ETNA_WORKLOADS);

export const heldOutInvariants = finding(HELD_OUT_WORKLOADS, { totalOnly: true });
