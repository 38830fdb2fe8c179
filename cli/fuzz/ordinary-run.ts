/**
 * The "ordinary run": runs the tests without fuzzing, as the project's own test command would, to learn whether they
 * pass and to list the properties.
 */
import { normalise } from "../../transformer/program/files.js";
import { FILES, type Job, type Listed, type Probing } from "../workers/protocol.js";
import type { Supervisor } from "../workers/supervisor.js";
import { type Fatal, WorkerProcess } from "../workers/worker-process.js";
import type { TestSelection } from "./request.js";
import type { Runner } from "./runner.js";
import { nameOf } from "./verdict.js";

export class OrdinaryRun {
  readonly listed = new Map<string, Listed>();
  /** Maps the id of each run that hung or ended its process to the case that caused it. */
  readonly fatal = new Map<string, Fatal & { tail: string }>();
  /** True if the runner exited with code 0 and did not have to be restarted after a hang or crash. */
  isGreen = false;
  /** The last lines of the runner's output. */
  tail = "";
  /** A line for each file that should have had probes and has none, with the reason after a tab. */
  uninstrumented = "";
  /** In milliseconds. */
  duration = 0;

  constructor(readonly runner: Runner) {}

  /**
   * The part of a `Job` that every process of this runner needs: the property runs that have been listed so far, and
   * the ones that hung or crashed.
   */
  get job(): Job {
    const listed = [...this.listed.values()].map(({ id, seed, totals }) => [id, { seed, totals }] as const);
    return { listed: Object.fromEntries(listed), broken: [...this.fatal.keys()] };
  }

  /**
   * Runs the tests. If a property hangs or crashes, the tests after it never run, so the runner is started again
   * without that property. With `probing`, each run records its coverage.
   */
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
      // Drop the text after the last line break, which may be a partly written line.
      const lines = (process.read(FILES.listed) ?? "").split("\n").slice(0, -1);
      for (const run of lines.map((line) => JSON.parse(line) as Listed))
        if (!this.listed.get(run.id)?.report) this.listed.set(run.id, run);
      for (const fatal of process.fatal) this.fatal.set(fatal.target, { ...fatal, tail: process.tail() });
    }
  }
}

/**
 * Runs the tests with each runner. If `files` are given, leaves out any runner that found no tests in them, as long as
 * another runner did. That runner fails only because the files are not its own.
 */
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

/** Returns the property runs that match the user's files and name pattern. Throws if there are none. */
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
  // A runner may also run files that were not asked for, such as those that its configuration names.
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
