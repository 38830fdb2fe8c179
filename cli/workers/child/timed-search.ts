/** Searches one property with feedback from the probes, and reports progress to the command. */
import { getHeapStatistics } from "node:v8";
import {
  type Case,
  DUPLICATE,
  type Guide,
  now,
  type Plan,
  Rng,
  type Span,
  type StoredValues,
} from "../../../runtime/commands.js";
import { Comparisons } from "../../probes/comparisons.js";
import { restoreEquality } from "../../probes/operands.js";
import { CodeFeedback } from "../../probes/code-feedback.js";
import { CorpusFolder } from "./corpus-folder.js";
import { fileOf, fs, guarded, inputOf, publish, status } from "./job.js";
import type { Probes } from "../../probes/probes.js";
import { startProfile } from "./profile.js";
import { FILES, LEAST_COMPARED, type SearchTask } from "../protocol.js";

/** In milliseconds. */
const STATUS_EVERY = 200;
const CORPUS_EVERY = 1000;
const MOST_HEAP_GROWTH = 384 * 2 ** 20;

const ORDINARY_SHARE = 0.6;
/**
 * The longest that a search of `arbitype compare` may take, as multiples of its time limit. The limit is in CPU time,
 * so `busy` caps the wall-clock time on a loaded machine. `slow` caps the time that slow code gets to reach
 * `LEAST_COMPARED` cases.
 */
const MOST_STRETCH = { busy: 10, slow: 4 };

let cpu = { readAt: -Infinity, seconds: 0 };

/** Returns the process's CPU time. It is cached for 10 ms, because the system call takes longer than a quick case. */
function cpuSeconds(): number {
  if (now() - cpu.readAt < 10) return cpu.seconds;
  const { user, system } = process.cpuUsage();
  return (cpu = { readAt: now(), seconds: (user + system) / 1e6 }).seconds;
}

/**
 * Returns the heap size at which a new process should take over, before an innocent case runs out of memory. The heap
 * grows if code retains a little from each case: a cache, a mock's calls, or callbacks that a synchronous run never
 * lets run.
 */
function fullHeapSize(): number {
  const { used_heap_size: used, total_available_size: available } = getHeapStatistics();
  return used + Math.min(MOST_HEAP_GROWTH, available / 3);
}

/** Guides a run's search, and stops it after a set time instead of a set number of cases. */
export class TimedSearch implements Guide {
  readonly keepsSmall: boolean;
  readonly feedback: CodeFeedback;
  private corpus: CorpusFolder | undefined;
  private endProfile: (() => string | undefined) | undefined;
  private readonly seeds: Case[] = [];
  /** For how many seconds the search uses only ordinary values. `undefined` leaves that decision to the run. */
  private readonly ordinaryFor: number | undefined;
  private readonly started = now();
  private readonly cpuAtStart = cpuSeconds();
  /** Maps each bug to its simplest input so far, the number of shrink steps, and the number of cases run to find it. */
  private readonly found = new Map<string, { input: string; steps: number; cases: number }>();
  private equalities: ReadonlySet<number> = new Set();
  private readonly rng = new Rng();
  private lastSaved = this.started;
  /** The search's in-memory corpus, as opposed to `corpus`, which is the folder on disk. */
  private searched: { readonly roots: ReadonlySet<Span> } = { roots: new Set() };
  private isStopped = false;
  private readonly fullHeap = fullHeapSize();

  constructor(
    private readonly task: SearchTask,
    probes: Probes,
    triesExtremes: boolean,
    caseOf: (stored: StoredValues) => Case | undefined,
  ) {
    const { corpus, worker, earlier, isComparison = false } = task;
    this.feedback = new CodeFeedback(probes);
    this.keepsSmall = isComparison;
    if (corpus) guarded(() => (this.corpus = new CorpusFolder(corpus, caseOf)));
    this.ordinaryFor = isComparison && triesExtremes ? task.seconds * ORDINARY_SHARE : undefined;
    if (isComparison) this.feedback.countBranches();
    else if (corpus && worker === 0 && earlier.cases === 0) this.endProfile = startProfile(probes);
    this.feedback.latest = 0;
  }

  /** Queues an example to run again, so that the search learns which branches it reaches. */
  onExample(example: Case): void {
    this.seeds.push(example);
  }

  /** Clears the probes before each case that the shrinker runs. The search clears them itself before its own cases. */
  beforeCase(): void {
    if (status.state === "shrinking") this.feedback.reset(false);
  }

  /** Records a failure for another process to confirm. Also writes it to the corpus, in case this process is killed. */
  addFinding(tried: Case, steps: number): void {
    if (tried.bug === undefined) return;
    const cases = this.found.get(tried.bug)?.cases ?? Math.max(1, status.cases);
    const all = [...this.found.set(tried.bug, { input: inputOf(tried), steps, cases }).values()];
    status.findings = {
      inputs: all.map(({ input }) => input),
      steps: all.map((one) => one.steps),
      cases: all.map((one) => one.cases),
    };
    guarded(() => this.corpus?.keep(tried));
    publish();
  }

  isOrdinary(): boolean | undefined {
    return this.ordinaryFor === undefined ? undefined : this.elapsed < this.ordinaryFor;
  }

  nextKnown(): Case | undefined {
    let next = this.seeds.pop();
    guarded(() => (next ??= this.corpus?.next()));
    return next;
  }

  onSearch(): void {
    status.state = "searching";
  }

  treatmentOf(bug: string): "pass" | "reject" | undefined {
    if (!this.found.has(bug)) return undefined;
    return this.task.isComparison ? "pass" : "reject";
  }

  onCase(tried: Case, kept: Span | undefined, corpus: { readonly roots: ReadonlySet<Span> }): void {
    const { feedback } = this;
    const hasFailed = tried.bug !== undefined;
    this.searched = corpus;
    if (tried.outcome !== DUPLICATE) status.cases++;
    // The search does not pass a failing case to the feedback, so count its branches here.
    if (hasFailed) feedback.countBranches();
    else this.corpus?.observe(tried, kept, feedback.latest);
    feedback.latest = 0;
    if (feedback.reached > status.branches) status.lastNew = this.elapsed;
    status.branches = Math.max(status.branches, feedback.reached);
    if (hasFailed) {
      Object.assign(status, { state: "shrinking", elapsed: this.elapsed });
      this.equalities = new Comparisons(feedback.comparisons, () => true).equalities;
      this.addFinding(tried, 0);
    }
    if (hasFailed || this.elapsed - status.elapsed > STATUS_EVERY / 1000) this.report(hasFailed);
  }

  readonly repair = (span: Span): Plan =>
    restoreEquality(span, this.feedback.comparisons, this.equalities, this.rng);

  /**
   * The seconds of search so far. `arbitype compare` counts CPU time, so that it runs as many cases on a busy machine
   * as on an idle one.
   */
  private get elapsed(): number {
    const seconds = (now() - this.started) / 1000;
    const spent = this.task.isComparison ? Math.min(seconds, cpuSeconds() - this.cpuAtStart) : seconds;
    return this.task.earlier.elapsed + Math.max(spent, seconds / MOST_STRETCH.busy);
  }

  hasEnough(): boolean {
    const { cases, isFull, error } = status;
    const { earlier, seconds, isComparison } = this.task;
    const isShort = isComparison && cases < LEAST_COMPARED && this.found.size === 0;
    const isUp = cases > earlier.cases && this.elapsed >= seconds * (isShort ? MOST_STRETCH.slow : 1);
    return this.isStopped || isFull || error !== undefined || isUp;
  }

  private report(savesNow: boolean): void {
    if (status.state === "searching") status.elapsed = this.elapsed;
    if (savesNow || now() - this.lastSaved > CORPUS_EVERY) {
      status.busiest ??= this.endProfile?.();
      this.endProfile = undefined;
      guarded(() => this.corpus?.save(this.searched.roots, this.task.worker === 0));
      publish(FILES.coverage, this.feedback.coverage());
      this.lastSaved = now();
    }
    status.isFull ||= getHeapStatistics().used_heap_size > this.fullHeap;
    status.memory = process.memoryUsage.rss();
    publish();
    this.isStopped = fs.existsSync(fileOf(FILES.stop));
  }

  finish(isExhausted: boolean, ordinaryPassed: number | undefined): void {
    status.isExhausted = isExhausted;
    if (status.findings) status.findings.ordinaryPassed = ordinaryPassed;
    this.report(true);
  }
}
