/** Searches one property with the code's feedback, and keeps the command informed. */
import { getHeapStatistics } from "node:v8";
import { Rejection } from "../choices/rejection.js";
import type { Plan, Span } from "../choices/span.js";
import { now } from "../platform.js";
import { Rng } from "../propose/random.js";
import { DUPLICATE, type Case } from "../run/case.js";
import { Generation } from "../run/generation.js";
import { Failure } from "../run/outcome.js";
import type { Property } from "../run/property.js";
import { Comparisons } from "../search/feedback/comparisons.js";
import { restoreEquality } from "../search/mutators/operands.js";
import { CodeFeedback } from "./code-feedback.js";
import { CorpusFolder } from "./corpus-folder.js";
import { fileOf, fs, guarded, inputOf, publish, status } from "./job.js";
import type { Probes } from "./probes.js";
import { startProfile } from "./profile.js";
import { FILES, type SearchTask } from "./protocol.js";

/** In milliseconds. */
const STATUS_EVERY = 200;
const CORPUS_EVERY = 1000;
const MOST_HEAP_GROWTH = 384 * 2 ** 20;

const ORDINARY_SHARE = 0.6;

const KNOWN_BUG = new Rejection("A bug that was found already");

/**
 * Code may keep a little from each case: a cache, a mock's calls, or callbacks that a synchronous run never lets run.
 * Past this size a new process takes over, before some innocent case runs out of memory.
 */
function fullHeapSize(): number {
  const { used_heap_size: used, total_available_size: available } = getHeapStatistics();
  return used + Math.min(MOST_HEAP_GROWTH, available / 3);
}

/** The search of a run, for a time in place of a number of cases. */
export class Worker extends Generation {
  private readonly feedback: CodeFeedback;
  private corpus: CorpusFolder | undefined;
  private endProfile: (() => string | undefined) | undefined;
  private readonly seeds: Case[] = [];
  /** The seconds for which it keeps to ordinary values. */
  private readonly ordinaryFor: number | undefined;
  private readonly started = now();
  /** For each bug, the simplest input so far, the steps that led to it, and the cases that it took to find. */
  private readonly found = new Map<string, { input: string; steps: number; cases: number }>();
  private equalities: ReadonlySet<number> = new Set();
  private readonly rng = new Rng();
  private lastSaved = this.started;
  private isStopped = false;
  private readonly fullHeap = fullHeapSize();

  constructor(
    private readonly task: SearchTask,
    property: Property,
    probes: Probes,
  ) {
    const feedback = new CodeFeedback(probes);
    super(property, feedback);
    this.feedback = feedback;
    const { corpus, worker, earlier } = task;
    if (corpus) guarded(() => (this.corpus = new CorpusFolder(corpus, property)));
    this.ordinaryFor =
      task.isComparison && property.settings.extremes ? task.seconds * ORDINARY_SHARE : undefined;
    if (task.isComparison) {
      feedback.countBranches();
      this.search.keepSmall();
    } else if (corpus && worker === 0 && earlier.cases === 0) this.endProfile = startProfile(probes);
  }

  /** A seed that has yet to run does so here, for the branches that it reaches. */
  override addSeed(seed: Case): void {
    super.addSeed(seed);
    if (!seed.hasEnded && seed.property.drawn.length === 0) this.seeds.push(seed);
  }

  /** The search clears the probes before its own cases, and this does so for those of shrinking. */
  beforeCase(): void {
    if (status.state === "shrinking") this.feedback.reset(false);
  }

  /** Notes a failure for another process to confirm. It joins the corpus too, so that no kill loses it. */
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

  protected override nextKnown(): Case | undefined {
    if (this.ordinaryFor !== undefined) this.isOrdinary = this.elapsed < this.ordinaryFor;
    let next = super.nextKnown() ?? this.seeds.pop();
    guarded(() => (next ??= this.corpus?.next()));
    return next;
  }

  protected override resume(): void {
    super.resume();
    status.state = "searching";
  }

  /** After a failure: looks for other bugs, if there is time. */
  goOn(): boolean {
    this.resume();
    return !this.hasEnough();
  }

  /** A `cover` is about the shares of an ordinary run, which fuzzing does not keep to. */
  protected override shortCovers(): undefined {}

  protected override account(tried: Case): void {
    const { feedback, search, found } = this;
    if (found.size > 0 && found.has(tried.bug as string))
      tried.outcome = this.task.isComparison ? undefined : KNOWN_BUG;
    feedback.latest = 0;
    super.account(tried);
    const hasFailed = tried.outcome instanceof Failure;
    if (tried.outcome !== DUPLICATE) status.cases++;
    // The search does not see a failure, but its branches count too.
    if (hasFailed) feedback.countBranches();
    else this.corpus?.observe(tried, search.kept, feedback.latest);
    if (feedback.reached > status.branches) status.lastNew = this.elapsed;
    status.branches = Math.max(status.branches, feedback.reached);
    if (hasFailed) {
      Object.assign(status, { state: "shrinking", elapsed: this.elapsed });
      this.equalities = new Comparisons(feedback.comparisons, () => true).equalities;
      this.addFinding(tried, 0);
    }
    if (hasFailed || this.elapsed - status.elapsed > STATUS_EVERY / 1000) this.report(hasFailed);
  }

  override readonly repair = (span: Span): Plan =>
    restoreEquality(span, this.feedback.comparisons, this.equalities, this.rng);

  private get elapsed(): number {
    return this.task.earlier.elapsed + (now() - this.started) / 1000;
  }

  protected override hasEnough(): boolean {
    const { cases, isFull, error } = status;
    const hasBegun = cases > this.task.earlier.cases;
    return this.isStopped || isFull || error !== undefined || (hasBegun && this.elapsed >= this.task.seconds);
  }

  private report(savesNow: boolean): void {
    if (status.state === "searching") status.elapsed = this.elapsed;
    if (savesNow || now() - this.lastSaved > CORPUS_EVERY) {
      status.busiest ??= this.endProfile?.();
      this.endProfile = undefined;
      guarded(() => this.corpus?.save(this.search.corpus.roots, this.task.worker === 0));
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
