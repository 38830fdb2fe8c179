/** Scores the search on one suite, in a process of its own, since a mechanism is turned off as the runtime loads. */
import type { Run } from "../run.js";

const CASES = { text: 10_000, deep: 10_000, invariants: 256 };
const DEEP_BUGS = ["frame", "header", "image", "invoice", "message", "session"];

/** For each bug, the share of seeds that find it. */
export type Scores = Record<string, number>;

type Bug = [name: string, isFound: (seed: number) => boolean];

/** Each loads only its own bugs, since under probes every file that has loaded slows every case. */
const SUITES = {
  async real(): Promise<Bug[]> {
    const { KNOWN_BUGS } = await import("../real-bugs/known/bugs.js");
    const { quietly } = await import("../real-bugs/packages.js");
    return KNOWN_BUGS.map((bug) => [
      bug.name,
      (seed) => quietly(() => bug.timeToFind("arbitype", seed)) !== undefined,
    ]);
  },
  async parsers(): Promise<Bug[]> {
    const { KNOWN_TEXT_BUGS } = await import("../real-bugs/text/known/bugs.js");
    return KNOWN_TEXT_BUGS.map((bug) => [bug.name, (seed) => bug.finds("arbitype", seed, CASES.text)]);
  },
  async planted(): Promise<Bug[]> {
    const { PLANTED_BUGS } = await import("../bugs/planted.js");
    const { MORE_BUGS } = await import("../bugs/more.js");
    return [...PLANTED_BUGS, ...MORE_BUGS].map((bug) => [bug.name, (seed) => bug.isFound("arbitype", seed)]);
  },
  async invariants(): Promise<Bug[]> {
    const { ETNA_WORKLOADS } = await import("../invariants/etna/workloads.js");
    const { attempt } = await import("../invariants/measure.js");
    return ETNA_WORKLOADS.flatMap((workload) =>
      workload.code.FAULTS.map((name): Bug => [
        name,
        (seed) => attempt("arbitype", workload, name, { seed, cases: CASES.invariants }).found,
      ]),
    );
  },
  deep: (): Promise<Bug[]> =>
    Promise.all(
      DEEP_BUGS.map(async (name): Promise<Bug> => {
        const { run } = (await import(`../fuzzing/deep/${name}.property.js`)) as { run: Run };
        return [name, (seed) => !run({ seed, cases: CASES.deep, persist: false, maxShrinks: 0 }).ok];
      }),
    ),
};

export type SuiteName = keyof typeof SUITES;

async function score(suite: SuiteName, seeds: number[]): Promise<Scores> {
  const bugs = await SUITES[suite]();
  return Object.fromEntries(
    bugs.map(([name, isFound]) => [name, seeds.filter(isFound).length / seeds.length]),
  );
}

void score(process.argv[2] as SuiteName, JSON.parse(process.argv[3])).then((scores) =>
  process.send?.(scores, () => process.exit()),
);
