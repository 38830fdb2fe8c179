/** Fuzzes one property inside the project's own runner, and keeps the command informed through files. */
import { existsSync, openSync, renameSync, writeFileSync, writeSync } from "node:fs";
import path from "node:path";
import { getHeapStatistics } from "node:v8";
import type { Plan, Span } from "../choices/span.js";
import { now } from "../platform.js";
import { Rng } from "../propose/random.js";
import { encode } from "../regressions/codec.js";
import { DUPLICATE, type Case } from "../run/case.js";
import { Generation } from "../run/generation.js";
import { Failure } from "../run/outcome.js";
import type { Property } from "../run/property.js";
import { Comparisons } from "../search/feedback/comparisons.js";
import { restoreEquality } from "../search/mutators/operands.js";
import { CodeFeedback } from "./code-feedback.js";
import { CorpusFolder } from "./corpus-folder.js";
import type { Probes } from "./probes.js";
import { type Assignment, FILES, type Status, type Target } from "./protocol.js";

/** In milliseconds. */
const STATUS_EVERY = 200;
const CORPUS_EVERY = 1000;
const MOST_HEAP_GROWTH = 384 * 2 ** 20;

/**
 * Code may keep a little from each case: a cache, a mock's calls, or callbacks that a synchronous run never lets run.
 * Past this size a new process takes over, before some innocent case runs out of memory.
 */
function fullHeapSize(): number {
  const { used_heap_size: used, total_available_size: available } = getHeapStatistics();
  return used + Math.min(MOST_HEAP_GROWTH, available / 3);
}

/** The search of a run, with the code's feedback, and for a time in place of a number of cases. */
export class Worker extends Generation {
  private readonly feedback: CodeFeedback;
  private readonly corpus: CorpusFolder;
  private readonly input: number;
  private readonly started = now();
  private readonly status: Status = {
    cases: 0,
    branches: 0,
    elapsed: 0,
    lastNew: 0,
    memory: 0,
    state: "searching",
  };
  private calls = 0;
  private equalities: ReadonlySet<number> = new Set();
  private readonly rng = new Rng();
  private lastSaved = this.started;
  private isStopped = false;
  private readonly fullHeap = fullHeapSize();

  constructor(
    private readonly assignment: Assignment,
    target: Target,
    property: Property,
    probes: Probes,
  ) {
    const feedback = new CodeFeedback(probes);
    super(property, feedback);
    Object.assign(this.status, assignment.earlier);
    this.feedback = feedback;
    this.corpus = new CorpusFolder(path.join(assignment.corpus, target.key), property);
    this.input = openSync(assignment.prefix + FILES.input, "w");
    property.witness = (tried) => this.noteInput(tried);
    this.publish();
  }

  /** A case may never return, so its input is on disk before it runs. A line break ends it, since the file is never cut short. */
  private noteInput(tried: Case): void {
    if (this.status.state === "shrinking") this.feedback.reset(false);
    let text = "[]";
    try {
      text = encode(tried.inputs().map(({ name, strategy, span }) => [name, strategy.stored(span)]));
    } catch {
      // A value with no stored form is still worth running.
    }
    writeSync(this.input, `${++this.calls} ${text}\n`, 0);
  }

  protected override nextKnown(): Case | undefined {
    return super.nextKnown() ?? this.corpus.next();
  }

  override keepToOrdinary(): void {
    super.keepToOrdinary();
    this.status.state = "searching";
  }

  /** A `cover` is about the shares of an ordinary run, which fuzzing does not keep to. */
  protected override shortCovers(): undefined {}

  protected override account(tried: Case): void {
    super.account(tried);
    const { status, feedback, search } = this;
    if (tried.outcome !== DUPLICATE) status.cases++;
    // The search does not see a failure, but its branches count too.
    if (tried.outcome instanceof Failure) feedback.countBranches();
    else if (search.kept) this.remember(search.kept, tried);
    if (feedback.reached > status.branches) status.lastNew = this.elapsed;
    status.branches = Math.max(status.branches, feedback.reached);
    if (tried.outcome instanceof Failure) {
      Object.assign(status, { state: "shrinking", elapsed: this.elapsed });
      this.equalities = new Comparisons(feedback.comparisons, () => true).equalities;
    }
    if (status.state === "shrinking" || this.elapsed - status.elapsed > STATUS_EVERY / 1000) this.publish();
  }

  override readonly repair = (span: Span): Plan =>
    restoreEquality(span, this.feedback.comparisons, this.equalities, this.rng);

  private remember(root: Span, tried: Case): void {
    try {
      this.corpus.remember(root, tried);
    } catch {
      // It has no stored form, so it serves this run alone.
    }
  }

  private get elapsed(): number {
    return (this.assignment.earlier?.elapsed ?? 0) + (now() - this.started) / 1000;
  }

  protected override hasEnough(): boolean {
    const { cases, isFull } = this.status;
    return this.isStopped || isFull || (cases > 0 && this.elapsed >= this.assignment.seconds);
  }

  private write(ending: string, data: object): void {
    const file = this.assignment.prefix + ending;
    writeFileSync(`${file}~`, JSON.stringify(data));
    renameSync(`${file}~`, file);
  }

  private publish(): void {
    const { status, assignment } = this;
    if (status.state === "searching") status.elapsed = this.elapsed;
    if (status.state !== "searching" || now() - this.lastSaved > CORPUS_EVERY) {
      this.corpus.save(
        this.search.corpus.roots,
        assignment.worker === 0 && status.state !== "failed" && status.state !== "shrinking",
      );
      this.corpus.findNew();
      this.write(FILES.coverage, this.feedback.coverage());
      this.lastSaved = now();
    }
    status.isFull ||= getHeapStatistics().used_heap_size > this.fullHeap;
    this.write(FILES.status, Object.assign(status, { memory: process.memoryUsage.rss() }));
    this.isStopped = existsSync(assignment.prefix + FILES.stop);
  }

  /** `report` says why the run is no pass. */
  finish(exhausted: boolean, report: string | undefined): void {
    if (this.status.state === "searching") this.status.elapsed = this.elapsed;
    Object.assign(this.status, { report, state: report ? "failed" : exhausted ? "exhausted" : "passed" });
    this.publish();
  }
}
