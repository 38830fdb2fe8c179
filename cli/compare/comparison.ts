/** Compares the two versions of one export in guarded processes, and decides the verdict. */
import { shownFrom } from "../../transformer/program/files.js";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { serialize } from "node:v8";
import {
  type Difference,
  DIFFERENCES,
  HUNG,
  KINDS,
  type Assignment,
  type SideName,
  SIDES,
  type CaseCounts,
} from "./assignment.js";
import { type Coverage, FILES, LEAST_COMPARED, type Task } from "../workers/protocol.js";
import { BRANCH_NAMES, Reached, rowsOf } from "../fuzz/coverage.js";
import { GuidedSearch, shrinkFatal } from "../workers/guided-search.js";
import type { Supervisor } from "../workers/supervisor.js";
import { type Fatal, WorkerProcess } from "../workers/worker-process.js";
import { guardedCommand } from "./guarded.js";

/** In seconds: how long to shrink an input that hangs or crashes a process. */
const SHRINK_TIME = 10;
/** In milliseconds: how long a process may take to load both sides. */
const LONGEST_START = 180_000;
/** In milliseconds: the extra time after the deadline for confirming a difference that was already found. */
const GRACE = 3000;
/**
 * The verdict `same` needs the export to return, rather than throw or hang, in at least the fraction `share` of the
 * cases. The lower `leastShare` is enough if it returned in at least `count` cases.
 */
const EXERCISED = { share: 0.05, leastShare: 0.01, count: 100 };

export interface Result {
  verdict: "different" | "same" | "unexercised" | "skipped";
  cases: number;
  differences: Difference[];
  reason?: string | undefined;
  /** The changed code that no case reached. */
  unreached: string[];
  missedLines: { side: SideName; file: string; line: number; kind: string }[];
  /** True if the export is skipped because its module fails to load. */
  isBroken?: boolean | undefined;
}

export const OUT_OF_TIME = "was not compared, since --max-time was up";

export function skipped(reason: string): Result {
  return { verdict: "skipped", reason, cases: 0, differences: [], unreached: [], missedLines: [] };
}

const tallyOf = ({ status }: WorkerProcess): CaseCounts | undefined =>
  (status as { tally?: CaseCounts } | undefined)?.tally;

/**
 * Sorts differences, most serious first, and drops duplicates. It also drops a difference that:
 * - needs an extreme value, if ordinary values show one of the same kind;
 * - needs repeated calls, if a single call with ordinary values shows one that is more than rounding;
 * - is only rounding, if ordinary values show one of another kind.
 */
export function ranked(found: readonly Difference[]): Difference[] {
  const rank = ({ kind, isExtreme }: Difference): number => 2 * KINDS.indexOf(kind) + Number(isExtreme);
  const all = found
    .filter(({ kind, isExtreme }) => !isExtreme || !found.some((one) => one.kind === kind && !one.isExtreme))
    .filter(
      ({ isRepeated }) =>
        !isRepeated || found.every((one) => one.isRepeated || one.isExtreme || one.kind === "rounding"),
    )
    .filter(({ kind }) => kind !== "rounding" || found.every((one) => one.kind === kind || one.isExtreme))
    .sort((a, b) => rank(a) - rank(b) || a.call.length - b.call.length);
  const isFirst = (one: Difference): boolean =>
    one === all.find((other) => other.call === one.call || (other.old === one.old && other.new === one.new));
  return all.filter(isFirst);
}

export class Comparison {
  readonly search: GuidedSearch;
  /** The installed packages that Node could not load. */
  readonly unloadable = new Set<string>();
  private readonly folder: string;
  private readonly differences: Difference[] = [];
  private readonly tally: CaseCounts = { returned: 0, threw: 0, slow: 0, unstable: 0, historic: 0 };
  private readonly reached = new Reached();

  constructor(
    private readonly assignment: Assignment,
    private readonly supervisor: Supervisor,
    private readonly cwd: string,
    seconds: number,
    /** The timestamp at which the comparison must stop, whatever it has found by then. */
    private readonly deadline: number,
  ) {
    this.folder = supervisor.newFolder();
    writeFileSync(path.join(this.folder, "assignment"), serialize(assignment));
    this.search = new GuidedSearch({
      seconds,
      keepsGoing: true,
      isComparison: true,
      corpus: { folder: path.join(this.folder, "corpus"), drafts: path.join(this.folder, "drafts") },
      launch: (task, hasProbes) => this.launch(task, hasProbes),
      isInterrupted: () => this.isInterrupted,
      onFatal: (fatal) => this.judgeFatal(fatal),
      onEnd: (worker) => this.count(worker),
    });
  }

  private get isInterrupted(): boolean {
    return this.supervisor.interrupts > 0 || Date.now() > this.deadline;
  }

  private launch(task: Task, hasProbes: boolean, side?: SideName): WorkerProcess {
    const { folder, cwd, supervisor } = this;
    const command = guardedCommand({
      assignment: path.join(folder, "assignment"),
      folder,
      hasProbes,
      side,
      cwd,
    });
    const worker = new WorkerProcess(
      supervisor,
      command,
      { task: { ...task, target: "export" }, listed: {}, broken: [] },
      1000,
      folder,
    );
    const started = Date.now();
    const watcher = setInterval(() => {
      const isStuck = worker.status === undefined && Date.now() - started > LONGEST_START;
      if (isStuck) Object.assign(this.tally, { skipped: "does not finish loading", isBroken: true });
      if (isStuck || Date.now() > this.deadline + GRACE) worker.abandon();
      else if (Date.now() > this.deadline) worker.stop();
    }, 100);
    void worker.ended.then(() => {
      clearInterval(watcher);
      const lines = (worker.read(DIFFERENCES) ?? "").split("\n").slice(0, -1);
      this.differences.push(...lines.map((line) => JSON.parse(line) as Difference));
      this.tally.skipped ??= tallyOf(worker)?.skipped;
      this.tally.isBroken ??= tallyOf(worker)?.isBroken;
      for (const name of tallyOf(worker)?.unloadable ?? []) this.unloadable.add(name);
      if (this.tally.skipped) this.search.end();
    });
    return worker;
  }

  private count(worker: WorkerProcess): void {
    const own = tallyOf(worker);
    for (const key of ["returned", "threw", "slow", "unstable", "historic"] as const)
      this.tally[key] += own?.[key] ?? 0;
    this.tally.error ??= own?.error;
    this.reached.add(JSON.parse(worker.read(FILES.coverage) ?? "{}") as Coverage);
  }

  /** Runs an input on one side only, in a new process, and returns the outcome. */
  private async outcomeOf(
    input: string,
    side: SideName,
  ): Promise<{ text: string; fatal: Fatal | undefined }> {
    const worker = await this.launch(
      { kind: "confirm", findings: { inputs: [input], cases: [1], steps: [0] }, bugs: [] },
      false,
      side,
    ).ended;
    const [fatal] = worker.fatal;
    return { text: fatal?.what ?? tallyOf(worker)?.outcome ?? "", fatal };
  }

  /**
   * Handles a case that hung or crashed its process. It is recorded as a difference if only one side hangs or crashes.
   */
  private async judgeFatal({ input }: Fatal): Promise<void> {
    this.tally.slow++;
    if (this.differences.some(({ kind }) => kind === "hang")) return;
    const first = await Promise.all(SIDES.map((side) => this.outcomeOf(input, side)));
    const at = first.findIndex(({ fatal }) => fatal);
    const isLone = ({ text, fatal }: (typeof first)[number]): boolean =>
      !fatal && text !== "" && text !== HUNG;
    if (at < 0 || !isLone(first[1 - at])) return;
    const alone = {
      launch: (task: Task) => this.launch(task, false, SIDES[at]),
      isInterrupted: () => this.isInterrupted,
    };
    // The shrunk input may hang or crash the other side too. If so, use the original input, which is what shrinking for
    // 0 seconds returns.
    for (const seconds of [SHRINK_TIME, 0]) {
      const [shrunk, simplest] = await shrinkFatal(first[at].fatal as Fatal, seconds, alone);
      const other = await this.outcomeOf(simplest, SIDES[1 - at]);
      const [before, after] = at === 0 ? [first[0].text, other.text] : [other.text, first[1].text];
      if (isLone(other))
        return void this.differences.push({
          kind: "hang",
          call: tallyOf(shrunk)?.call ?? "",
          old: before,
          new: after,
          isExtreme: false,
        });
    }
  }

  /** For each side, the first branch or statement that no case reached in each range of changed lines. */
  private missedLines(): Result["missedLines"][] {
    return SIDES.map((side) =>
      this.assignment[side].hunks.flatMap(([file, first, last]) => {
        const coverage = this.reached.files.get(`${side} ${file}`);
        const missed = (coverage ? rowsOf(coverage) : []).find(
          ({ line, count }) => line >= first && line <= last && count === 0,
        );
        return missed ? { side, file, line: missed.line, kind: BRANCH_NAMES[missed.kind] } : [];
      }),
    );
  }

  /**
   * Returns a message if both sides have changed code behind a condition that no case met, since that change is then
   * untested.
   */
  private untried(missed: Result["missedLines"][]): string | undefined {
    const [before, after] = missed.map((lines) =>
      lines.find(({ kind }) => kind === BRANCH_NAMES.then || kind === BRANCH_NAMES.operand),
    );
    if (!before || !after || this.assignment.isPublished) return undefined;
    return `no case met the condition for the changed code at ${shownFrom(this.cwd, after.file)}:${after.line}, on either side. Show such a call in its doc comment`;
  }

  /**
   * Returns a message that names a changed function that no case entered, if there is one. For a published package, it
   * does so only if no changed function at all was entered.
   */
  private uncalled(): string | undefined {
    const { changedFunctions, isPublished } = this.assignment;
    const idle = changedFunctions.filter(({ file, line, name }) => {
      const coverage = this.reached.files.get(`new ${file}`);
      const own = (coverage ? rowsOf(coverage) : []).filter(
        (row) => row.kind === "function" && row.line === line && row.name === name,
      );
      return own.length === 0 || own.some(({ count }) => count === 0);
    });
    if (idle.length === 0 || (isPublished && idle.length < changedFunctions.length)) return undefined;
    const [{ file, line, name }] = idle;
    const more = idle.length > 1 ? `, and ${idle.length - 1} more` : "";
    return `no case entered a function that has changed: ${name} at ${shownFrom(this.cwd, file)}:${line}${more}`;
  }

  /** Returns why the passing cases are too weak for the verdict `same`, or `undefined` if they are enough. */
  private doubt(missed: Result["missedLines"][]): string | undefined {
    const { returned, threw, slow, unstable, historic, error } = this.tally;
    const total = returned + threw + slow;
    if (unstable > returned / 2 || (unstable > 0 && this.search.isExhausted))
      return "its results differ from run to run, even with the clock and the random numbers fixed";
    if (historic > 0 || this.search.failures.some(({ findings }) => findings))
      return "it differed after earlier calls had left something behind, and no short sequence of calls showed that";
    const share = returned / total;
    const isExercised =
      share >= EXERCISED.share || (share >= EXERCISED.leastShare && returned >= EXERCISED.count);
    const { cases } = this.search.counts;
    const isFew = !this.search.isExhausted && cases < LEAST_COMPARED;
    if (isExercised)
      return (
        this.uncalled() ??
        this.untried(missed) ??
        this.assignment.blindSpot ??
        (isFew
          ? `only ${cases} cases fitted in its time, and \`same\` takes ${LEAST_COMPARED}. Raise --time`
          : undefined)
      );
    const advice =
      "Narrow its parameters' types, `register` a strategy for them, or show a valid call in its doc comment";
    if (total === 0) return `no case was run. ${advice}`;
    return threw >= slow
      ? `${threw} of ${total} calls threw on both sides, the last with ${error?.replace(/^throws /, "")}. ${advice}`
      : `${slow} of ${total} calls ran too long to be judged. ${advice}`;
  }

  async run(workers: number): Promise<Result> {
    const { search, tally } = this;
    await Promise.all(Array.from({ length: workers }, () => search.work()));
    const [differences, { cases }] = [ranked(this.differences), search.counts];
    const [before, after] = this.missedLines();
    // Prefer the new side's missed lines, which the old side's mostly duplicate. Only the old side has deleted code.
    const missedLines = after.length > 0 ? after : before;
    const result = { cases, differences, unreached: [], missedLines };
    if (differences.length > 0) return { ...result, verdict: "different" };
    if (tally.skipped) return { ...skipped(tally.skipped), cases, isBroken: tally.isBroken };
    if (Date.now() > this.deadline && !search.isExhausted) return { ...skipped(OUT_OF_TIME), cases };
    const problem = search.failures.find(({ bugs, findings }) => !bugs && !findings)?.report;
    const [error] = search.errors;
    const reason = error
      ? `arbitype itself failed, which says nothing of this code: ${error.replace(/\.$/, "")}`
      : (problem?.split("\n").slice(0, 2).join(" ") ?? this.doubt([before, after]));
    if (reason) return { ...result, verdict: "unexercised", reason };
    const places = missedLines.map(
      ({ side, file, line, kind }) =>
        `${shownFrom(this.cwd, file)}:${line}${side === "old" ? " of the old side" : ""}  ${kind}`,
    );
    return { ...result, verdict: "same", unreached: [...new Set(places)] };
  }
}
