/**
 * `arbitype fuzz`: runs the tests once as usual, and then fuzzes each property for a set time in the project's runner.
 */
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { type Coverage, FILES, type Listed, type Task } from "../workers/protocol.js";
import { Project } from "../init/project.js";
import { painter, type Terminal } from "../terminal.js";
import { GuidedSearch } from "../workers/guided-search.js";
import { inParallel } from "../workers/pool.js";
import { Progress } from "../workers/progress.js";
import { Supervisor } from "../workers/supervisor.js";
import { WorkerProcess } from "../workers/worker-process.js";
import { Reached } from "./coverage.js";
import { toLcov } from "./lcov.js";
import { type OrdinaryRun, runTests, select } from "./ordinary-run.js";
import type { FuzzRequest } from "./request.js";
import { type Runner, runnersFor } from "./runner.js";
import { describeCrash, describeVerdict, nameOf, summaryOf, type Verdict } from "./verdict.js";

/**
 * In milliseconds. Once a worker's property has finished, its test runner must exit within `GRACE` plus three times the
 * time that the tests took without fuzzing.
 */
const GRACE = 10_000;

const properties = (count: number): string => `${count} ${count === 1 ? "property" : "properties"}`;

class Session {
  private readonly progress: Progress;
  private readonly reached = new Reached();
  private readonly verdicts: Verdict[] = [];
  /** Notes to print at the end, each only once. */
  private readonly notes = new Set<string>();
  /** The folder in which a corpus file is written before it is renamed into place. It must be on the corpus's disk. */
  private readonly drafts: string;

  constructor(
    private readonly request: FuzzRequest,
    private readonly corpus: string,
    private readonly supervisor: Supervisor,
    private readonly terminal: Terminal,
  ) {
    this.progress = new Progress(terminal.stdout, request.seconds);
    supervisor.removeLater((this.drafts = path.join(corpus, `.${path.basename(supervisor.folder)}`)));
  }

  private launch(target: Listed, run: OrdinaryRun, task: Task, hasProbes: boolean): WorkerProcess {
    const { include, lcov } = this.request;
    const files = target.testFile ? [target.testFile] : this.request.files;
    const probing = hasProbes ? { include, countsLines: lcov !== undefined } : undefined;
    const job = { ...run.job, task: { ...task, target: target.id } };
    const command = run.runner.command({ files, isWorker: true, probing });
    // Give the runner a long time to exit only if the tests passed without fuzzing. If they failed, its exit code says
    // nothing about the fuzzed test.
    return new WorkerProcess(this.supervisor, command, job, run.isGreen ? GRACE + 3 * run.duration : 2000);
  }

  private learnFrom(worker: WorkerProcess): void {
    this.reached.add(JSON.parse(worker.read(FILES.coverage) ?? "{}") as Coverage);
    for (const [, file, reason] of worker.read(FILES.uninstrumented)?.matchAll(/^(.*)\t(.*)$/gm) ?? [])
      this.notes.add(
        `${path.relative(this.terminal.cwd, file)} could not be instrumented, so it gave no guidance (${reason}).`,
      );
    const name = worker.status?.busiest;
    if (name)
      this.notes.add(
        `Most of a property's work is in ${name}, which is not followed. Add --include ${name}.`,
      );
  }

  private async fuzz(target: Listed, run: OrdinaryRun, workers: number): Promise<Verdict | undefined> {
    const { seconds, keepsGoing } = this.request;
    const fatal = run.fatal.get(target.id);
    if (target.isSkipped) return { kind: "skipped", summary: "it skips its test", paragraphs: [] };
    if (target.report && (run.isGreen || (target.mayFail && !keepsGoing)))
      return {
        kind: "skipped",
        summary: "it fails in an ordinary run, and its test may expect that",
        paragraphs: [],
      };
    const failures = target.report ? [target.report] : [];
    const notes: string[] = [];
    const launch = (task: Task, hasProbes: boolean): WorkerProcess =>
      this.launch(target, run, task, hasProbes);
    let [hadProbes, red] = [true, undefined as WorkerProcess | undefined];
    const search = new GuidedSearch({
      seconds,
      keepsGoing,
      corpus: { folder: path.join(this.corpus, target.key), drafts: this.drafts },
      launch,
      isInterrupted: () => this.supervisor.interrupts > 0,
      onEnd: (worker, isClean) => {
        this.learnFrom(worker);
        if (isClean && run.isGreen && worker.exit) [hadProbes, red] = [!search.blindness, worker];
      },
    });
    search.bugs.push(...(target.bugs ?? []));
    const work = async (): Promise<void> => {
      if (fatal) await search.shrink(fatal, fatal.tail, false);
      if (keepsGoing || !(fatal || target.report))
        await Promise.all(Array.from({ length: workers }, () => search.work()));
      if (red === undefined) return;
      // The runner failed the test although no case failed. The cause may be a real fault, such as a failing hook or an
      // unawaited assertion, or just a test that asserts how many cases ran. The control task tells the two apart, by
      // taking extra time and cases without fuzzing.
      const control = await launch({ kind: "control", seconds: red.status?.elapsed ?? 0 }, hadProbes).ended;
      if (control.exit === 0)
        failures.push(`No case failed, but the runner failed the test once it was fuzzed.${red.tail()}`);
      else
        notes.push(
          "The runner's verdict on the fuzzed test was left out, since more time or more ordinary cases fail it too.",
        );
    };
    await this.progress.during(search, nameOf(target), work());
    failures.push(
      ...search.failures.flatMap(({ report }) => report ?? []),
      ...search.crashes.map(describeCrash),
      ...search.errors,
    );
    if (search.blindness) notes.push(search.blindness);
    const hasCases = search.counts.cases > 0;
    if (failures.length === 0 && !hasCases) return undefined;
    const summary = hasCases
      ? summaryOf(search)
      : target.report || fatal
        ? "in an ordinary run"
        : "not fuzzed";
    return { kind: failures.length > 0 ? "failed" : "passed", summary, paragraphs: [...failures, ...notes] };
  }

  async run(runners: readonly Runner[]): Promise<number> {
    const { progress, supervisor, terminal } = this;
    const { jobs, seconds, lcov } = this.request;
    const [runs] = await Promise.all([
      runTests(runners, supervisor, this.request.files),
      ...runners.map((one) => one.prepareProbes(supervisor)),
    ]);
    if (supervisor.interrupts > 0) return 130;
    const targets = select(runs, this.request);
    progress.print(`Fuzzing ${properties(targets.length)} for ${seconds} s each, ${jobs} at a time.\n`);
    await inParallel(targets, jobs, async ([target, run], workers) => {
      const verdict = supervisor.interrupts > 0 ? undefined : await this.fuzz(target, run, workers);
      if (verdict === undefined) return;
      this.verdicts.push(verdict);
      progress.print(describeVerdict(target, verdict, painter(terminal.stdout, terminal.env)));
    });
    const count = (kind: Verdict["kind"]): number => this.verdicts.filter((one) => one.kind === kind).length;
    if (lcov) writeFileSync(lcov, toLcov(this.reached.files));
    if (this.reached.files.size > 0 || count("passed") > 0)
      progress.print(`\n${this.reached.describe(terminal.cwd)}`);
    for (const note of this.notes) progress.print(`${note}\n`);
    const red = runs.filter(({ isGreen }) => !isGreen);
    // If a property failed, its report explains more than the runner's output, so that output is not printed.
    const isExplained = (run: OrdinaryRun): boolean =>
      targets.some(
        ([{ id, report, mayFail }, own]) => own === run && ((report && !mayFail) || run.fatal.has(id)),
      );
    for (const run of red)
      progress.print(
        `\nThe tests fail in an ordinary run${isExplained(run) ? " too." : `, as ${run.runner.name} says.${run.tail}`}\n`,
      );
    const left = targets.length - this.verdicts.length;
    const start = left > 0 || supervisor.interrupts > 0 ? `Stopped with ${properties(left)} not begun. ` : "";
    const end = count("skipped") > 0 ? `, ${count("skipped")} skipped` : "";
    progress.print(
      `\n${start}${count("failed")} failed, ${count("passed")} passed${end}${red.length > 0 && count("failed") === 0 ? ", but the runner failed" : ""}.\n`,
    );
    return count("failed") > 0 || red.length > 0 ? 1 : supervisor.interrupts > 0 ? 130 : Number(left > 0);
  }
}

export async function fuzz(request: FuzzRequest, terminal: Terminal): Promise<number> {
  const project = new Project(terminal.cwd, terminal.node);
  const runners = runnersFor(project, request.include);
  const corpus = request.corpus ?? project.path("node_modules/.cache/arbitype/corpus");
  for (const folder of [corpus, path.dirname(request.lcov ?? corpus)]) mkdirSync(folder, { recursive: true });
  return Supervisor.during((supervisor) => new Session(request, corpus, supervisor, terminal).run(runners));
}
