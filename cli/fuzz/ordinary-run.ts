/** Runs the tests as the plain command would. That gives the runner's own verdict, and lists the properties. */
import { normalise } from "../../transformer/program/files.js";
import { FILES, type Job, type Listed, type Probing } from "../workers/protocol.js";
import type { Supervisor } from "../workers/supervisor.js";
import { type Fatal, WorkerProcess } from "../workers/worker-process.js";
import type { TestSelection } from "./request.js";
import type { Runner } from "./runner.js";
import { nameOf } from "./verdict.js";

export class OrdinaryRun {
  readonly listed = new Map<string, Listed>();
  /** For each run that hung or ended its process, the case that did it. */
  readonly fatal = new Map<string, Fatal & { tail: string }>();
  /** The runner gave no failure. */
  isGreen = false;
  /** The end of what the runner printed. */
  tail = "";
  /** A line for each file that should have had probes and has none, with the reason after a tab. */
  uninstrumented = "";
  /** In milliseconds. */
  duration = 0;

  constructor(readonly runner: Runner) {}

  /** What any process of this runner has to know. */
  get job(): Job {
    const listed = [...this.listed.values()].map(({ id, seed, totals }) => [id, { seed, totals }] as const);
    return { listed: Object.fromEntries(listed), broken: [...this.fatal.keys()] };
  }

  /** A run that takes its process down hides the tests after it, so they are run again without it. With `probing`, each run notes what it reached. */
  async run(supervisor: Supervisor, files: readonly string[], probing?: Probing): Promise<void> {
    for (let known = -1; known < this.fatal.size && supervisor.interrupts === 0;) {
      known = this.fatal.size;
      const started = Date.now();
      const countsReach = probing !== undefined;
      const command = this.runner.command({
        files,
        isWorker: countsReach,
        writesNothing: countsReach,
        probing,
      });
      const process = await new WorkerProcess(supervisor, command, { ...this.job, countsReach }).ended;
      this.uninstrumented = process.read(FILES.uninstrumented) ?? "";
      this.duration = Date.now() - started;
      this.isGreen = process.exit === 0 && known === 0;
      this.tail = process.tail(60);
      // A line is whole once its line break is there.
      const lines = (process.read(FILES.listed) ?? "").split("\n").slice(0, -1);
      for (const run of lines.map((line) => JSON.parse(line) as Listed))
        if (!this.listed.get(run.id)?.report) this.listed.set(run.id, run);
      for (const fatal of process.fatal) this.fatal.set(fatal.target, { ...fatal, tail: process.tail() });
    }
  }
}

/** Given files belong to one runner, and another would fail for want of any test. */
export async function runTests(
  runners: readonly Runner[],
  supervisor: Supervisor,
  files: readonly string[],
  probing?: Probing,
): Promise<OrdinaryRun[]> {
  const runs = runners.map((runner) => new OrdinaryRun(runner));
  for (const run of runs) await run.run(supervisor, files, probing);
  const hasTests = ({ listed, tail }: OrdinaryRun): boolean =>
    listed.size > 0 || !/No test(?:s| files) found/.test(tail);
  return files.length > 0 && runs.some(hasTests) ? runs.filter(hasTests) : runs;
}

/** The runs of properties that the user asked for. Throws if there is none. */
export function select(
  runs: readonly OrdinaryRun[],
  { files, name }: TestSelection,
): [Listed, OrdinaryRun][] {
  const all = runs
    .flatMap((run) => [...run.listed.values()].map((target): [Listed, OrdinaryRun] => [target, run]))
    .filter(([{ id }], at, found) => found.findIndex(([other]) => other.id === id) === at)
    .sort(([a], [b]) => a.path.localeCompare(b.path));
  if (all.length === 0)
    throw new Error(
      `No property was found${files.length > 0 ? " in these files" : ""}. The runner has ended.${runs[0].tail}`,
    );
  // A runner may add files of its own choice.
  const isAsked = ([{ id, testFile }]: [Listed, OrdinaryRun]): boolean =>
    files.length === 0 || testFile !== undefined || files.some((file) => id.includes(normalise(file)));
  const asked = all.some(isAsked) ? all.filter(isAsked) : all;
  const named = asked.filter(
    ([{ title }]) => !name || name.test(title) || name.test(title.replaceAll(" > ", " ")),
  );
  if (named.length > 0) return named;
  const names = asked.map(([target]) => `  ${nameOf(target)}`);
  throw new Error(`No property matches -t '${name?.source}'. There are:\n${names.join("\n")}`);
}
