/** `arbitype compare`: runs the old and the new version of each export that a change can reach, on the same inputs. */
import { CompileError } from "../../transformer/compiler/compiler.js";
import { readText } from "../../transformer/program/files.js";
import { painter, type Output, type Terminal } from "../terminal.js";
import { inParallel } from "../workers/pool.js";
import { Progress } from "../workers/progress.js";
import { Supervisor } from "../workers/supervisor.js";
import { groupsOf, type Subject, type Survey, unread, untypedIn } from "./changes/subjects.js";
import { Comparison, OUT_OF_TIME, type Result, skipped } from "./comparison.js";
import { failureOf, unprovenIn } from "./gate.js";
import { Toolchains } from "./loading/toolchains.js";
import { toMarkdown } from "./markdown.js";
import { Planner } from "./planning.js";
import { describeResult, listed, type Reported, summaryOf, toJson } from "./report.js";
import type { CompareRequest } from "./request.js";
import { type Both, type Sources, sourcesOf } from "./sources.js";

/** Reading more modules than this is slow, so the user is told about it. */
const MANY_MODULES = 50;

class Session {
  /** The stream for human-readable output. It is stderr when stdout is reserved for JSON or Markdown. */
  private readonly output: Output;
  private readonly progress: Progress;
  private readonly labels: Both<string>;
  private readonly results = new Map<Subject, Reported>();
  /** Lines about the changes that are not compared, such as exports that were added or removed. */
  private readonly notes: string[] = [];
  private readonly deadline: number;

  constructor(
    private readonly request: CompareRequest,
    private readonly sources: Sources,
    private readonly terminal: Terminal,
  ) {
    this.output = request.format === "text" ? terminal.stdout : terminal.stderr;
    this.progress = new Progress(this.output, request.seconds, terminal.stderr);
    this.labels = { old: sources.trees.old.label, new: sources.trees.new.label };
    this.deadline = performance.timeOrigin + request.maxSeconds * 1000;
  }

  private async resultOf(
    subject: Subject,
    planner: Planner,
    supervisor: Supervisor,
    workers: number,
  ): Promise<Result & Pick<Reported, "leftOut">> {
    const { deadline } = this;
    if (subject.skipped || Date.now() > deadline)
      return { ...skipped(subject.skipped ?? OUT_OF_TIME), leftOut: [] };
    let planned;
    try {
      planned = await planner.planOf(subject);
    } catch (thrown) {
      if (!(thrown instanceof CompileError)) throw thrown;
      return {
        ...skipped(`has parameters that cannot be generated. ${thrown.message.replace(/\n\s*/g, " ")}`),
        leftOut: [],
      };
    }
    if (Date.now() > deadline) return { ...skipped(OUT_OF_TIME), leftOut: [] };
    const known = planner.inlined.size;
    const comparison = new Comparison(
      planned.assignment,
      supervisor,
      this.terminal.cwd,
      this.request.seconds,
      deadline,
    );
    const running = comparison.run(workers);
    await this.progress.during(comparison.search, `${subject.shown} ${subject.name}`, running);
    for (const name of comparison.unloadable) planner.inlined.add(name);
    const result = await running;
    const mayLoadNow =
      result.verdict !== "different" && comparison.unloadable.size > 0 && planner.inlined.size > known;
    return mayLoadNow
      ? this.resultOf(subject, planner, supervisor, workers)
      : { ...result, leftOut: planned.leftOut };
  }

  private async compareAll(
    subjects: readonly Subject[],
    planner: Planner,
    supervisor: Supervisor,
  ): Promise<void> {
    const { request, terminal, progress } = this;
    const compareOne = async (subject: Subject, workers: number): Promise<void> => {
      if (supervisor.interrupts > 0) return;
      const own = await this.resultOf(subject, planner, supervisor, workers);
      if (supervisor.interrupts > 0 && own.verdict !== "different") return;
      const isExpected = own.verdict === "different" && request.expected?.test(subject.name);
      const result = { ...own, name: subject.name, file: subject.shown, isExpected };
      this.results.set(subject, result);
      if (request.format === "json") terminal.stdout.write(toJson(result));
      // Print a skipped export only if its own code changed, since hundreds of components may use a changed hook.
      else if (!subject.skipped || subject.distance === 0)
        progress.print(describeResult(result, this.labels, painter(this.output, terminal.env)));
    };
    // Handle the skipped exports first, so that they are not allotted any of the worker processes.
    for (const subject of subjects.filter((one) => one.skipped)) await compareOne(subject, 0);
    const users = subjects.filter((one) => one.skipped && one.distance > 0).length;
    if (users > 0 && request.format !== "json")
      progress.print(`Skipped: the React components and hooks that use changed code, ${users} in all.\n`);
    await inParallel(
      subjects.filter((one) => !one.skipped),
      request.jobs,
      compareOne,
    );
  }

  private note(lines: readonly string[]): void {
    this.notes.push(...lines);
    this.progress.print(lines.map((line) => `${line}\n`).join(""));
  }

  private async compareGroups(supervisor: Supervisor): Promise<Survey[]> {
    const { request, sources, terminal } = this;
    const toolchains = new Toolchains(sources.root, supervisor.newFolder(), (text) =>
      terminal.stderr.write(text),
    );
    const planner = new Planner(
      toolchains,
      sources.prose.flatMap((file) => readText(file) ?? []),
      this.deadline,
    );
    const surveys = [unread([...untypedIn(sources), ...sources.hidden])];
    /** The exports that only depend on changed code. They are compared after all the exports whose own code changed. */
    const users: Subject[] = [];
    try {
      for (const { modules, hasChangedFile, survey } of groupsOf(sources, request.name)) {
        if (!hasChangedFile) await this.compareAll(users.splice(0), planner, supervisor);
        if (supervisor.interrupts > 0) break;
        if (Date.now() > this.deadline) {
          this.note([
            `${modules === 1 ? "1 module was" : `${modules} modules were`} not compared, since --max-time was up.`,
          ]);
          surveys.push({
            ...unread(hasChangedFile ? [`${modules} modules that were not read`] : []),
            hasChanged: true,
          });
          continue;
        }
        if (modules > MANY_MODULES)
          terminal.stderr.write(`Reading ${modules} modules that the change may reach.\n`);
        const { subjects, changes } = (surveys[surveys.length] = survey());
        this.note(changes);
        if (changes.length > 0 && subjects.length > 0) this.progress.print("\n");
        users.push(...subjects.filter(({ distance }) => distance > 0));
        await this.compareAll(
          subjects.filter(({ distance }) => distance === 0),
          planner,
          supervisor,
        );
      }
      await this.compareAll(users, planner, supervisor);
    } finally {
      await toolchains.close();
    }
    return surveys;
  }

  async run(): Promise<number> {
    const { request, sources, terminal, progress, notes } = this;
    const { name: wanted, failOn } = request;
    this.note(sources.notes);
    const [surveys, isInterrupted] = await Supervisor.during(
      async (supervisor) => [await this.compareGroups(supervisor), supervisor.interrupts > 0] as const,
    );
    const subjects = surveys.flatMap((one) => one.subjects);
    const isExpected = (name = ""): boolean => name !== "" && request.expected?.test(name) === true;
    const altered = surveys.flatMap((one) => one.altered).filter(([, , name]) => !isExpected(name));
    const lost = surveys.flatMap((one) => one.lost);
    const reached = new Set(altered.flatMap(([place, isReached]) => (isReached ? place : [])));
    const uncompared = [...new Set(altered.flatMap(([place]) => (reached.has(place) ? [] : place)))];
    const hasChanged =
      surveys.some((one) => one.hasChanged) || (failOn === "unproven" && sources.configs.length > 0);
    if (isInterrupted && ![...this.results.values()].some(({ verdict }) => verdict === "different"))
      return 130;
    const results = [...this.results.values()];
    const unproven = [
      ...new Set([
        ...unprovenIn(this.results, terminal.cwd),
        ...uncompared,
        ...lost.flatMap(([label, name]) => (isExpected(name) ? [] : label)),
        ...sources.configs,
      ]),
    ];
    if (request.format === "markdown")
      terminal.stdout.write(toMarkdown(results, this.labels, notes, unproven));
    const matching = wanted ? ` that matches -t '${wanted.source}'` : "";
    if (subjects.length === 0 && !hasChanged && !(wanted && request.pair)) {
      this.output.write(`No change reaches an exported function or class${matching}.\n`);
      return 0;
    }
    const shown = failOn === "unproven" ? unproven : uncompared;
    const heading = `Changed code that no ${failOn === "unproven" ? "case reached" : "compared export reaches"}`;
    progress.print(
      listed(heading, shown, 20)
        .map((line) => `${line.slice(2)}\n`)
        .join(""),
    );
    if (subjects.length === 0) {
      terminal.stderr.write(
        `Nothing could be compared: no exported function or class${matching} is on both sides and reaches the change.\n`,
      );
      return Number(failOn !== "different" && (lost.length === 0 || unproven.length > 0));
    }
    const last = results.at(-1);
    const isSpaced = last && describeResult(last, this.labels, (_, text) => text).endsWith("\n\n");
    progress.print(`${isSpaced && shown.length === 0 ? "" : "\n"}${summaryOf(results)}`);
    const failure = failureOf(request, results, unproven);
    if (failure && results.some(({ isBroken }) => isBroken)) throw new Error(failure);
    if (failure) terminal.stderr.write(`${failure}\n`);
    return Number(failure !== undefined);
  }
}

export function compare(request: CompareRequest, terminal: Terminal): Promise<number> {
  return new Session(request, sourcesOf(request, terminal.cwd), terminal).run();
}
