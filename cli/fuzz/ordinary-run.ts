/** Runs the tests as the plain command would. That gives the runner's own verdict, and lists the properties. */
import { FILES, type Job, type Listed } from "../workers/protocol.js";
import type { Supervisor } from "../workers/supervisor.js";
import { type Fatal, WorkerProcess } from "../workers/worker-process.js";
import type { Runner } from "./runner.js";

export class OrdinaryRun {
  readonly listed = new Map<string, Listed>();
  /** For each run that hung or ended its process, the case that did it. */
  readonly fatal = new Map<string, Fatal & { tail: string }>();
  /** The runner gave no failure. */
  isGreen = false;
  /** The end of what the runner printed. */
  tail = "";
  /** In milliseconds. */
  duration = 0;

  constructor(readonly runner: Runner) {}

  /** What any process of this runner has to know. */
  get job(): Job {
    const listed = [...this.listed.values()].map(({ id, seed, totals }) => [id, { seed, totals }] as const);
    return { listed: Object.fromEntries(listed), broken: [...this.fatal.keys()] };
  }

  /** A run that takes its process down hides the tests after it, so they are run again without it. */
  async run(supervisor: Supervisor, files: readonly string[]): Promise<void> {
    for (let known = -1; known < this.fatal.size && supervisor.interrupts === 0;) {
      known = this.fatal.size;
      const started = Date.now();
      const process = await new WorkerProcess(supervisor, this.runner.command({ files }), this.job).ended;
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
