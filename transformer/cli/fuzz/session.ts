/** `arbitype fuzz`: lists the project's properties, and gives each its time in a process of the runner's own. */
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readText } from "../../program/files.js";
import type { Assignment, Status, Target } from "../../../runtime/fuzz/protocol.js";
import { findUp, Project } from "../init/project.js";
import { UsageError } from "../usage.js";
import type { Terminal } from "../terminal.js";
import type { FuzzRequest } from "./request.js";
import { Reached } from "./coverage.js";
import { combined, nameOf, Progress } from "./progress.js";
import { quoted, kill, Runner } from "./runner.js";
import { Shift, tailOf } from "./shift.js";

const POLL_MS = 100;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A property with its workers. */
interface Task {
  target: Target;
  shifts: Shift[];
  running: Set<Shift>;
}

class Session {
  private readonly folder = realpathSync(mkdtempSync(path.join(tmpdir(), "arbitype-fuzz-")));
  private readonly progress: Progress;
  private readonly reached = new Reached();
  private readonly tasks = new Set<Task>();
  private readonly verdicts: Status[] = [];
  private jestFlags: string[] = [];
  private preparing: ChildProcess | undefined;
  private interrupts = 0;
  private launched = 0;
  /** Some file did not compile, so its properties are missing from the list. */
  private hasBrokenFiles = false;

  constructor(
    private readonly request: FuzzRequest,
    private readonly corpus: string,
    private readonly runner: Runner,
    private readonly terminal: Terminal,
  ) {
    this.progress = new Progress(terminal, request.seconds);
  }

  /** The first lets each worker save what it has. The second does not wait for that. */
  readonly interrupt = (): void => {
    this.interrupts++;
    if (this.preparing) kill(this.preparing);
    for (const { running } of this.tasks)
      for (const shift of running) shift[this.interrupts > 1 ? "abandon" : "stop"]();
  };

  close(): void {
    for (const { running } of this.tasks) for (const shift of running) shift.abandon();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Jest's own transforms never see a package, so one of ours goes around them. */
  private async prepareJest(): Promise<void> {
    const shown = path.join(this.folder, "jest.json");
    await once((this.preparing = this.runner.launch([], undefined, shown, ["--showConfig"])), "exit");
    // Its configuration may print too.
    writeFileSync(shown, /^\{$[^]*^\}$/m.exec(readText(shown) ?? "")?.[0] ?? "");
    if (readText(shown) === "") return;
    const transform = { "": [require.resolve("../../hosts/jest/fuzz-transformer.js"), { shown }] };
    this.jestFlags = [
      `--transform=${JSON.stringify(transform)}`,
      "--transformIgnorePatterns=^$",
      `--cacheDirectory=${path.join(this.folder, "cache")}`,
    ].map(quoted);
  }

  private async list(): Promise<Target[]> {
    const { files, name } = this.request;
    const [list, log] = ["targets", "list.log"].map((file) => path.join(this.folder, file));
    if (this.runner.name === "jest") await this.prepareJest();
    if (this.interrupts === 0)
      await once((this.preparing = this.runner.launch(files, { list }, log, this.jestFlags)), "exit");
    this.preparing = undefined;
    const lines = new Set((readText(list) ?? "").split("\n").filter(Boolean));
    const all = [...lines]
      .map((line) => JSON.parse(line) as Target)
      .sort((a, b) => a.path.localeCompare(b.path));
    if (this.interrupts > 0) return [];
    if (all.length === 0)
      throw new Error(`No property was found${files.length > 0 ? " in these files" : ""}.${tailOf(log)}`);
    // A runner may add files of its own choice.
    const isAsked = ({ id, testFile }: Target): boolean =>
      files.length === 0 ||
      testFile !== undefined ||
      files.some((file) => decodeURI(id).includes(JSON.stringify(file).slice(1, -1)));
    const asked = all.some(isAsked) ? all.filter(isAsked) : all;
    const named = asked.filter(
      ({ title }) => !name || name.test(title) || name.test(title.replaceAll(" > ", " ")),
    );
    if (named.length === 0)
      throw new Error(
        `No property matches -t '${name?.source}'. There are:\n${asked.map((one) => `  ${nameOf(one)}`).join("\n")}`,
      );
    const broken = new Set(readText(log)?.match(/\S+:\d+:\d+ - error: .*/g));
    for (const error of broken) this.progress.print(`error: ${error}\n`);
    this.hasBrokenFiles = broken.size > 0;
    return named;
  }

  private launch({ testFile }: Target, work: Omit<Assignment, "prefix">): Shift {
    const prefix = path.join(this.folder, String(this.launched++));
    const assignment = { ...work, prefix };
    const files = testFile ? [testFile] : this.request.files;
    const child = this.runner.launch(files, { assignment }, `${prefix}.log`, this.jestFlags);
    return new Shift(assignment, child, `${prefix}.log`);
  }

  private start(target: Target, workers: number): void {
    const work = { target: target.id, seconds: this.request.seconds, corpus: this.corpus };
    const shifts = Array.from({ length: workers }, (_, worker) => this.launch(target, { ...work, worker }));
    this.tasks.add({ target, shifts, running: new Set(shifts) });
  }

  private poll(task: Task): void {
    const { target, shifts, running } = task;
    for (const shift of running) {
      if (!shift.poll()) continue;
      running.delete(shift);
      this.reached.add(shift.coverage);
      const { remainder } = shift;
      if (remainder === undefined) continue;
      const successor = this.launch(target, remainder);
      shifts[shifts.indexOf(shift)] = successor;
      running.add(successor);
    }
    const status = combined(shifts.flatMap((shift) => shift.status ?? []));
    if (status.state !== "searching" && status.state !== "passed") for (const shift of running) shift.stop();
    if (running.size > 0) return;
    this.tasks.delete(task);
    if (status.cases === 0 && status.state === "passed") return;
    this.verdicts.push(status);
    this.progress.verdict(target, status);
  }

  async run(): Promise<number> {
    const { jobs, seconds, lcov } = this.request;
    const waiting = await this.list();
    const total = waiting.length;
    const properties = (count: number): string => `${count} ${count === 1 ? "property" : "properties"}`;
    if (total > 0)
      this.progress.print(`Fuzzing ${properties(total)} for ${seconds} s each, ${jobs} at a time.\n`);
    while (this.tasks.size > 0 || (waiting.length > 0 && this.interrupts === 0)) {
      const free = jobs - [...this.tasks].reduce((busy, { running }) => busy + running.size, 0);
      if (free > 0 && waiting.length > 0 && this.interrupts === 0) {
        // Cores that no other property is waiting for share this one.
        const workers = Math.ceil(free / waiting.length);
        this.start(waiting.shift() as Target, workers);
        continue;
      }
      await sleep(POLL_MS);
      for (const task of this.tasks) this.poll(task);
      this.progress.show(
        [...this.tasks].map(({ target, shifts }) => [target, shifts.flatMap(({ status }) => status ?? [])]),
      );
    }
    const failed = this.verdicts.filter(({ state }) => state === "failed").length;
    const skipped = total - this.verdicts.length;
    if (lcov) writeFileSync(lcov, this.reached.toLcov());
    if (this.verdicts.length > 0) this.progress.print(`\n${this.reached.describe(this.terminal.cwd)}`);
    const ending = this.interrupts > 0 ? `Stopped with ${properties(skipped)} not begun. ` : "";
    this.progress.print(`\n${ending}${failed} failed, ${this.verdicts.length - failed} passed.\n`);
    return failed > 0 || this.hasBrokenFiles ? 1 : this.interrupts > 0 ? 130 : 0;
  }
}

export async function fuzz(request: FuzzRequest, terminal: Terminal): Promise<number> {
  const project = new Project(terminal.cwd, terminal.node);
  const isInstalled = (name: string): boolean =>
    [`node_modules/${name}`, `node_modules/.pnpm/node_modules/${name}`].some((place) =>
      findUp(project.root, `${place}/package.json`),
    );
  const missing = request.include.find((name) => !isInstalled(name));
  if (missing !== undefined)
    throw new UsageError(`--include names '${missing}', which is no installed package.`);
  const runner = new Runner(project, request.include);
  const corpus = request.corpus ?? project.path("node_modules/.cache/arbitype/corpus");
  for (const folder of [corpus, path.dirname(request.lcov ?? corpus)])
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
  const session = new Session(request, corpus, runner, terminal);
  for (const signal of SIGNALS) process.on(signal, session.interrupt);
  try {
    return await session.run();
  } finally {
    for (const signal of SIGNALS) process.off(signal, session.interrupt);
    session.close();
  }
}
