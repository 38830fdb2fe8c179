/** Scores the search once, in a process of its own, since a mechanism is turned off as the runtime loads. */
import { join } from "node:path";
import { MORE_BUGS } from "../bugs/more.js";
import { PLANTED_BUGS } from "../bugs/planted.js";
import { fuzzOutput } from "../fuzzing/command.js";
import { HUNTS } from "../fuzzing/hunts.js";
import { ETNA_WORKLOADS } from "../invariants/etna/workloads.js";
import { attempt } from "../invariants/measure.js";
import { KNOWN_BUGS } from "../real-bugs/known/bugs.js";
import { quietly } from "../real-bugs/packages.js";
import { KNOWN_TEXT_BUGS } from "../real-bugs/text/known/bugs.js";
import { ROOT } from "../root.js";
import { mean } from "../statistics.js";

const TEXT_CASES = 10_000;
/** A deep bug counts as found if fuzzing comes to it within so many cases. The time is enough for those. */
const DEEP = { cases: 10_000, seconds: 4 };
/** The two slow suites run one seed in so many. */
const FEWER = 7;

/** For each suite, the share of seeds that find each bug. */
export type Scores = Record<string, Record<string, number>>;

function fuzzes(name: string, seeds: number[]): boolean[] {
  const file = JSON.stringify(join(__dirname, `../fuzzing/deep/${name}.property.js`));
  const test = `for (const seed of [${seeds}]) require(${file}).run({ seed, persist: false, maxShrinks: 0 });`;
  const flags = ["--time", String(DEEP.seconds), "--jobs", "1"];
  const output = fuzzOutput(test, join(ROOT, "bench/real-bugs"), flags);
  const finds = [...output.matchAll(/^FAIL .*: ([\d,]+) cases? .*\n\n +Property failed/gm)];
  const quick = finds.filter(([, cases]) => Number(cases.replaceAll(",", "")) <= DEEP.cases);
  return seeds.map((_, at) => at < quick.length);
}

function score(seeds: number[]): Scores {
  const few = seeds.slice(0, Math.ceil(seeds.length / FEWER));
  const shares = <Bug extends { name: string }>(bugs: readonly Bug[], finds: (bug: Bug) => unknown[]) =>
    Object.fromEntries(
      bugs.map((bug) => [bug.name, mean(finds(bug).map((found) => Number(Boolean(found))))]),
    );
  const faults = ETNA_WORKLOADS.flatMap((workload) =>
    workload.code.FAULTS.map((name) => ({ name, workload })),
  );
  return {
    real: quietly(() =>
      shares(KNOWN_BUGS, (bug) => seeds.map((seed) => bug.timeToFind("arbitype", seed) !== undefined)),
    ),
    parsers: shares(KNOWN_TEXT_BUGS, (bug) => few.map((seed) => bug.finds("arbitype", seed, TEXT_CASES))),
    planted: shares([...PLANTED_BUGS, ...MORE_BUGS], (bug) =>
      seeds.map((seed) => bug.isFound("arbitype", seed)),
    ),
    invariants: shares(faults, ({ name, workload }) =>
      seeds.map((seed) => attempt("arbitype", workload, name, { seed, cases: 256 }).found),
    ),
    deep: shares(
      HUNTS.filter(({ suite }) => suite === "deep"),
      ({ name }) => fuzzes(name, few),
    ),
  };
}

if (require.main === module) process.send?.(score(JSON.parse(process.argv[2])), () => process.exit());
