import { amount, percent } from "../report/figures.js";
import { mean, median } from "../statistics.js";
import type { Plan, Suite, Table } from "../suite.js";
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

const nameOf = (workload: Workload, fault: string): string => `${workload.name}: ${fault}`;

const shareFound = (attempts: Attempt[]): number => mean(attempts.map(({ found }) => Number(found)));

const shareCell = (attempts: Attempt[]): string => (attempts.length > 0 ? percent(shareFound(attempts)) : "");

function timeCell(attempts: Attempt[]): string {
  const times = attempts.filter(({ found }) => found).map(({ milliseconds }) => milliseconds);
  return times.length > 0 ? amount(median(times)) : "";
}

/** Compares bare and narrowed types, on the faults of the workloads that have both. Reports totals only. */
function narrowing(workloads: readonly Workload[], { libraries, seeds, wants }: Plan): Table {
  const faults = workloads.flatMap((bare) => {
    if (!bare.narrowed) return [];
    const narrowed = { ...bare, arbitype: bare.narrowed };
    const wanted = bare.code.FAULTS.filter((fault) => wants(nameOf(bare, fault)));
    return wanted.map((fault) => ({ bare, narrowed, fault }));
  });
  if (faults.length === 0 || !libraries.includes("arbitype")) return [];

  const runs = seeds.map((seed) => ({ seed, cases: CASES }));
  const found = (contender: Contender, types: "bare" | "narrowed"): string =>
    shareCell(faults.flatMap((each) => runs.map((run) => attempt(contender, each[types], each.fault, run))));
  return [
    [
      `Mean in ${CASES} cases, where wrappers apply`,
      "arbitype, bare types",
      "arbitype, narrowed types",
      WRITTEN,
    ],
    [
      `all ${faults.length}`,
      found("arbitype", "bare"),
      found("arbitype", "narrowed"),
      found(WRITTEN, "bare"),
    ],
  ];
}

const finding =
  (workloads: readonly Workload[], { totalOnly = false }: Options = {}): Suite =>
  (plan) => {
    const { libraries, seeds, wants } = plan;
    const contenders: Contender[] = [...libraries, WRITTEN];
    const longSeeds = plan.isBrief ? [] : seeds.slice(0, LONG_SEEDS);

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
        table(`Mean in ${long}, ${longSeeds.length} seeds`, [total], (row) => row.long.map(shareCell)),
        narrowing(workloads, plan),
      ],
      data: [
        table(`Found in ${short}`, [...(totalOnly ? [] : faults), ...pooled], (row) =>
          row.short.map(shareCell),
        ),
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
