/** Fuzzes one property inside the project's own runner, and keeps the command informed through files. */
import { existsSync, openSync, renameSync, writeFileSync, writeSync } from "node:fs";
import path from "node:path";
import { getHeapStatistics } from "node:v8";
import { Dice } from "../choices/random.js";
import type { Plan, Span } from "../choices/span.js";
import { Failure } from "../run/outcome.js";
import { encode } from "../regressions/codec.js";
import { Case, REPEAT } from "../run/case.js";
import { Probes } from "./probes.js";
import { Property } from "../run/property.js";
import { Search } from "../search/search.js";
import { type Assignment, FILES, type Status, type Target } from "./protocol.js";
import { now } from "../platform.js";
import { Corpus } from "./corpus.js";
import { Feedback } from "./feedback.js";
import { States } from "./states.js";
import { CodeGuide } from "./guide.js";
import type { Campaign } from "../run/generation.js";
import { equalitiesIn, repaired } from "./repair.js";

/** In milliseconds. */
const STATUS_EVERY = 200;
const CORPUS_EVERY = 1000;
const OPERANDS_IN_SHRINKING = 2;
const MOST_HEAP_GROWTH = 384 * 2 ** 20;

/**
 * Code may keep a little from each case: a cache, a mock's calls, or callbacks that a synchronous run never lets run.
 * Past this size a new process takes over, before some innocent case runs out of memory.
 */
function fullHeapSize(): number {
  const { used_heap_size: used, total_available_size: available } = getHeapStatistics();
  return used + Math.min(MOST_HEAP_GROWTH, available / 3);
}

export class Worker implements Campaign {
  readonly guide: CodeGuide;
  private readonly feedback: Feedback;
  private readonly corpus: Corpus;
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
  private search: Search | undefined = undefined;
  private calls = 0;
  private equalities = new Set<number>();
  private readonly dice = new Dice();
  private lastSaved = this.started;
  private isStopped = false;
  private readonly fullHeap = fullHeapSize();

  constructor(
    private readonly assignment: Assignment,
    target: Target,
    property: Property,
    probes: Probes,
  ) {
    Object.assign(this.status, assignment.earlier);
    this.feedback = new Feedback(probes);
    this.feedback.reset(0);
    this.guide = new CodeGuide(this.feedback, new States(property.guides.dictionary));
    this.corpus = new Corpus(path.join(assignment.corpus, target.key), property);
    this.input = openSync(assignment.prefix + FILES.input, "w");
    property.witness = (tried) => this.noteInput(tried);
    this.publish();
  }

  /** A case may never return, so its input is on disk before it runs. A line break ends it, since the file is never cut short. */
  private noteInput(tried: Case): void {
    if (this.status.state === "shrinking") this.feedback.reset(OPERANDS_IN_SHRINKING);
    let text = "[]";
    try {
      text = encode(tried.inputs().map(({ name, strategy, span }) => [name, strategy.stored(span)]));
    } catch {
      // A value with no stored form is still worth running.
    }
    writeSync(this.input, `${++this.calls} ${text}\n`, 0);
  }

  nextKnown(): Case | undefined {
    return this.corpus.next();
  }

  hear(tried: Case, search: Search): void {
    const { status, feedback } = this;
    this.search = search;
    if (tried.outcome !== REPEAT) status.cases++;
    // The search does not hear of a failure, but its branches count too.
    if (tried.outcome instanceof Failure) feedback.read(0, [], () => {});
    const newest = search.pool?.champions.at(-1);
    if (newest?.root.children === tried.source.tree.roots) this.remember(newest.root, tried);
    if (feedback.reached > status.branches) status.lastNew = this.elapsed;
    status.branches = Math.max(status.branches, feedback.reached);
    if (tried.outcome instanceof Failure) {
      Object.assign(status, { state: "shrinking", elapsed: this.elapsed });
      this.equalities = equalitiesIn(feedback.comparisons);
    }
    if (status.state === "shrinking" || this.elapsed - status.elapsed > STATUS_EVERY / 1000) this.publish();
  }

  readonly repair = (span: Span): Plan =>
    repaired(span, this.feedback.comparisons, this.equalities, this.dice);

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

  get isOver(): boolean {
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
        this.search?.pool?.champions ?? [],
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
