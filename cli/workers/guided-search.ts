/**
 * Manages all the processes for one target. Workers search the target with probes. Each finding is run again without
 * probes, and only then reported. If it does not reproduce, the probes may be the cause, and the search continues
 * without them.
 */
import {
  type Counts,
  type Findings,
  NO_COUNTS,
  type SearchTask,
  type Status,
  type Task,
} from "./protocol.js";
import type { Fatal, WorkerProcess } from "./worker-process.js";

/** The time limit in seconds for shrinking a fatal input. If the search's own limit is longer, that is used instead. */
const SHRINK_TIME = 30;

export interface SearchPlan extends Pick<SearchTask, "seconds" | "keepsGoing" | "corpus" | "isComparison"> {
  launch(task: Task, hasProbes: boolean): WorkerProcess;
  isInterrupted(): boolean;
  /** Handles a case that hung or ended its process. If this is set, `GuidedSearch` does not shrink the case. */
  onFatal?(fatal: Fatal): Promise<void>;
  /** Called when a search worker has ended. `isClean` is true if it finished its task with no failure or error. */
  onEnd(worker: WorkerProcess, isClean: boolean): Promise<void> | void;
}

/** An input that hangs or ends its process. */
export interface Crash extends Fatal {
  /** The name and printed value of each argument and draw, or `undefined` if the input has no stored form. */
  inputs: Status["inputs"];
  /** Whether the hang or crash reproduced when the input was run alone. Only a confirmed input is shrunk. */
  isConfirmed: boolean;
  tail: string;
}

export class GuidedSearch {
  /** The status of each process that confirmed a failure, or that found one without probes. */
  readonly failures: Status[] = [];
  readonly crashes: Crash[] = [];
  /** The errors that stopped the search early. */
  readonly errors: string[] = [];
  /** The bugs that have been reported. */
  readonly bugs: string[] = [];
  /** A note for the user, set if something went wrong only with probes and the search continued without them. */
  blindness: string | undefined = undefined;
  isExhausted = false;
  private readonly fatalInputs: string[] = [];
  private readonly slots: { counts: Counts; worker?: WorkerProcess }[] = [];
  private isOver = false;
  private confirming = 0;
  /** Findings are confirmed one at a time, so that two workers do not report one bug. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly plan: SearchPlan) {}

  /** The combined counts of all workers: the sum of their cases, and the maximum of each other count. */
  get counts(): Counts & { memory: number; isShrinking: boolean } {
    const all = this.slots.map(({ counts, worker }) => ({
      memory: 0,
      state: "",
      ...counts,
      ...worker?.status,
    }));
    const most = (key: keyof Counts | "memory"): number => Math.max(0, ...all.map((one) => one[key]));
    return {
      cases: all.reduce((sum, { cases }) => sum + cases, 0),
      branches: most("branches"),
      elapsed: most("elapsed"),
      lastNew: most("lastNew"),
      memory: most("memory"),
      isShrinking: this.confirming > 0 || all.some(({ state }) => state === "shrinking"),
    };
  }

  /** Stops every worker, and prevents new search workers from starting. */
  end(): void {
    this.isOver = true;
    for (const { worker } of this.slots) worker?.stop();
  }

  /** Runs one worker's share of the search. Starts a new process after each crash, and whenever the heap is full. */
  async work(): Promise<void> {
    const { plan } = this;
    const { seconds, keepsGoing, isComparison } = plan;
    const slot: (typeof this.slots)[number] = { counts: NO_COUNTS };
    const index = this.slots.push(slot) - 1;
    let hasProbes = true;
    while (!this.isOver && !plan.isInterrupted()) {
      const corpus = hasProbes ? plan.corpus : undefined;
      const task = {
        seconds,
        keepsGoing,
        isComparison,
        corpus,
        worker: index,
        earlier: slot.counts,
        fatal: this.fatalInputs,
      };
      const started = Date.now();
      const worker = await (slot.worker = plan.launch({ kind: "search", ...task }, hasProbes)).ended;
      const { status, fatal } = worker;
      const { cases, branches, elapsed, lastNew } = status ?? slot.counts;
      // The time lost to a hang or crash counts against the search's time limit. Only the first hang or crash is free.
      const lost =
        fatal.length > 0 && this.fatalInputs.length > 0
          ? slot.counts.elapsed + (Date.now() - started) / 1000
          : 0;
      Object.assign(slot, {
        worker: undefined,
        counts: { cases, branches, lastNew, elapsed: Math.max(elapsed, lost) },
      });
      const isClean = status?.state === "ended" && !status.report && !status.error;
      await plan.onEnd(worker, isClean);
      if (status?.error) return this.fail(status.error);
      if (worker.isAbandoned && !status?.findings && fatal.length === 0) return;
      if (!isClean && !(await this.inTurn(() => this.settle(worker, hasProbes)))) {
        hasProbes = false;
        this.blindness ??= status
          ? "A failure with probes did not happen again without them, so the search went on unguided."
          : `With probes the process ended before its search began, so the search was unguided.${worker.tail(12)}`;
        slot.counts.elapsed = Math.min(slot.counts.elapsed, seconds / 2);
        continue;
      }
      this.isExhausted ||= isClean && status.isExhausted === true;
      if (status?.isExhausted || (!isClean && !keepsGoing)) return this.end();
      if (slot.counts.elapsed >= seconds || !(status?.isFull || fatal.length > 0)) return;
    }
  }

  private fail(error: string): void {
    if (!this.errors.includes(error)) this.errors.push(error);
    this.end();
  }

  private async inTurn(action: () => Promise<boolean>): Promise<boolean> {
    this.confirming++;
    const result = await (this.queue = this.queue.then(action));
    this.confirming--;
    return result as boolean;
  }

  /**
   * Confirms and records the failure, hang or crash in `worker`. Returns false if the worker had probes and nothing
   * reproduces without them.
   */
  private async settle(worker: WorkerProcess, hadProbes: boolean): Promise<boolean> {
    const { status, fatal } = worker;
    if (!this.plan.keepsGoing && this.failures.length + this.crashes.length > 0) return true;
    const isFailing = status?.findings !== undefined && (await this.confirm(status.findings));
    const isFatal = fatal.length > 0 && (await this.shrink(fatal[0], worker.tail(), hadProbes));
    if (isFailing || isFatal || hadProbes) return isFailing || isFatal;
    if (status?.report) this.failures.push(status);
    else if (!worker.isAbandoned)
      this.fail(
        `The process ended ${status ? "in the middle of" : "before it came to"} its search.${worker.tail()}`,
      );
    return true;
  }

  private async confirm(findings: Findings): Promise<boolean> {
    const { status, fatal } = await this.plan.launch({ kind: "confirm", findings, bugs: this.bugs }, false)
      .ended;
    if (status?.error) this.fail(status.error);
    if (fatal.length > 0) return this.shrink(fatal[0], "", false);
    if (status?.report) this.failures.push(status);
    this.bugs.push(...(status?.bugs ?? []));
    return Boolean(status?.bugs?.length);
  }

  /**
   * Confirms and shrinks an input that hung or ended its process. Returns false if the input came from a worker with
   * probes, and is harmless without them.
   */
  async shrink(first: Fatal, tail: string, hadProbes: boolean): Promise<boolean> {
    const { launch, seconds } = this.plan;
    this.fatalInputs.push(first.input);
    if (this.plan.onFatal) return this.plan.onFatal(first).then(() => true);
    if (this.crashes.some(({ kind }) => kind === first.kind)) return true;
    const findings = { inputs: [first.input], cases: [1], steps: [0] };
    const again = await launch({ kind: "confirm", findings, bugs: this.bugs }, false).ended;
    // On a slow machine, an ordinary failure can be mistaken for a hang.
    if (again.status?.report) return this.failures.push(again.status) > 0;
    const isConfirmed = again.fatal.length > 0;
    if (!isConfirmed && hadProbes) return (this.fatalInputs.pop(), false);
    const { kind, what } = again.fatal[0] ?? first;
    const time = isConfirmed ? Math.max(SHRINK_TIME, seconds) : 0;
    const [{ status }] = await shrinkFatal({ ...first, kind }, time, this.plan);
    this.crashes.push({ ...first, kind, what, isConfirmed, tail, inputs: status?.inputs });
    return true;
  }
}

/**
 * Shrinks an input that hangs or crashes, for up to `seconds`. Starts a new process each time that a simpler input also
 * hangs or crashes.
 */
export async function shrinkFatal(
  { input, kind }: Fatal,
  seconds: number,
  { launch, isInterrupted }: Pick<SearchPlan, "launch" | "isInterrupted">,
): Promise<[last: WorkerProcess, simplest: string]> {
  const fatal = [input];
  for (let deadline = Date.now() + 1000 * seconds; ;) {
    const left = isInterrupted() ? 0 : Math.max(0, deadline - Date.now()) / 1000;
    const worker = await launch({ kind: "shrink", fatal, isHang: kind === "hang", seconds: left }, false)
      .ended;
    const [next] = worker.fatal;
    if (next === undefined || left === 0) return [worker, fatal[fatal.length - 1]];
    if (next.kind === kind) fatal.push(next.input);
    else deadline = 0;
  }
}
