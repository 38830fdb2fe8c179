/** The time to each bug: fuzzing, beside the unguided search and fast-check with the same time. */
import { join } from "node:path";
import { installPackages } from "../real-bugs/packages.js";
import { percent } from "../report/figures.js";
import { ROOT } from "../root.js";
import type { Suite } from "../suite.js";
import { fuzzOutput } from "./command.js";
import { type Hunt, type Hunter, HUNTS } from "./hunts.js";

const SECONDS = 10;
/** The other two run again and again with new seeds, since both pace their edges by a run's length. */
const CASES = 2000;
const SERIES = ["arbitype fuzz", "arbitype", "fast-check"];

function fuzzing({ name, include }: Hunt): number | undefined {
  const test = `require(${JSON.stringify(join(__dirname, "hunts.js"))}).HUNTS.find((hunt) => hunt.name === ${JSON.stringify(name)}).finds("arbitype", 1, 1);`;
  const flags = ["--time", String(SECONDS), "--jobs", "1", ...(include ? ["--include", include] : [])];
  const output = fuzzOutput(test, join(ROOT, "bench/real-bugs"), flags);
  // The search has not begun when the ordinary run finds the bug.
  if (/^skip .*: it fails in an ordinary run/m.test(output)) return 0;
  // A hang or a crash is not the bug.
  return output.includes("Property failed") ? Number(/^FAIL .* in ([\d.]+) s/m.exec(output)?.[1]) : undefined;
}

function unguided({ finds }: Hunt, hunter: Hunter): number | undefined {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  for (let seed = 1; elapsed() < SECONDS; seed++)
    if (finds(hunter, seed, CASES) && elapsed() <= SECONDS) return elapsed();
  return undefined;
}

export const fuzzingBugs: Suite = ({ libraries, wants }) => {
  installPackages();
  process.env.TZ = "UTC";
  const rows = HUNTS.filter(({ suite, name }) => wants(`${suite} ${name}`)).map((hunt) => ({
    ...hunt,
    times: [
      fuzzing(hunt),
      ...(["arbitype", "fast-check"] as const).map((hunter) =>
        libraries.includes("fast-check") ? unguided(hunt, hunter) : undefined,
      ),
    ],
  }));
  const suites = [...new Set(rows.map(({ suite }) => suite))].map((suite) => {
    const own = rows.filter((row) => row.suite === suite);
    return {
      suite,
      size: own.length,
      found: SERIES.map((_, at) => own.filter(({ times }) => times[at] !== undefined).length),
    };
  });
  const cell = (time: number | undefined): string => (time === undefined ? "-" : time.toFixed(1));
  return {
    tables: [
      [
        [`Found in ${SECONDS} s`, ...SERIES],
        ...suites.map(({ suite, size, found }) => [`${suite}, of ${size}`, ...found.map(String)]),
      ],
    ],
    data: [[["Seconds to the bug", ...SERIES], ...rows.map(({ name, times }) => [name, ...times.map(cell)])]],
    chart: {
      title: `Share of bugs found in ${SECONDS} seconds on one core`,
      series: SERIES,
      groups: suites.map(({ suite, size, found }) => ({
        name: suite,
        values: found.map((count) => count / size),
      })),
      format: percent,
    },
  };
};
