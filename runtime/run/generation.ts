import { Dictionary } from "../choices/dictionary.js";
import { edgeBiasAt, edgeChancesFor, toEdgeChance } from "../choices/edge-bias.js";
import { MOODS_WITHOUT_ECHO } from "../choices/mixtures.js";
import { hex32 } from "../choices/random.js";
import { Recorder } from "../choices/recorder.js";
import { Breakdown, Rejection } from "../choices/rejection.js";
import { Source } from "../choices/source.js";
import { FRESH } from "../choices/span.js";
import { now } from "../platform.js";
import { Statistics } from "../report/statistics.js";
import type { Site } from "../schema.js";
import { Climber } from "../search/climb.js";
import { Enumerator } from "../search/enumerator.js";
import { Routes } from "../search/routes.js";
import { measure } from "../shrink/order.js";
import { placeOf } from "../values/stack.js";
import { describeThrown, isError } from "../values/thrown.js";
import { Trial } from "./case.js";
import type { Settings } from "./options.js";
import { Failure, rootOf, type Outcome, type Subject } from "./property.js";
import { settled, type Steps } from "./steps.js";
import { Case, tracing } from "./test-case.js";

/** While a `cover` is short but chance could explain it, the run is repeated up to this many times. */
const MAX_ROUNDS = 32;
/** Rejections this close to the allowance note their place. */
const TRACED = 50;
const REPEATED = new Rejection("A repeat");

/** What settles one case's choices. */
export interface CaseSeed {
  seed: number;
  index: number;
  edgeBias: number;
}

export interface Found {
  trial: Trial;
  from: CaseSeed;
}

interface Guides {
  routes: Routes;
  literals: Dictionary;
}

/** Worked out once for a call, however often it runs. */
const guidesOf = new WeakMap<object, Guides>();

function guidesFor(site: Site, subject: Subject): Guides {
  const key = site.locals ? site : site.file.properties[site.property as number];
  let guides = guidesOf.get(key);
  if (guides === undefined) {
    guides = {
      routes: new Routes(subject.strategies),
      literals: new Dictionary(
        site.literals ?? {},
        site.file.literals,
        subject.names.filter((_, at) => typeof site.parameters[at] === "number"),
      ),
    };
    guidesOf.set(key, guides);
  }
  return guides;
}

/** Generates cases until one fails or enough have passed. */
export class Search {
  passed = 0;
  rejected = 0;
  exhausted = false;
  found: Found | undefined = undefined;
  /** Why the run is no pass, although no case failed. */
  problem: Error | undefined = undefined;
  private gathered: Statistics | undefined = undefined;
  private index = 0;
  private wanted: number;
  private readonly source: Source;
  private readonly guides: Guides;
  private readonly chances: Int32Array;
  private deadline: number | undefined = undefined;
  private readonly repeatsSubtrees: boolean;
  private enumerator: Enumerator | undefined = undefined;
  private enumerated: Set<string> | undefined = undefined;
  private climber: Climber | undefined = undefined;
  private lastRejection: Rejection | undefined = undefined;
  private isTracing = false;
  /** The parameters are not the whole of a case. */
  private drawsLate = false;

  constructor(
    private readonly subject: Subject,
    private readonly settings: Settings,
  ) {
    const { strategies } = subject;
    this.wanted = settings.cases;

    this.chances = edgeChancesFor(settings.cases, settings.edgeBias);
    this.guides = guidesFor(subject.site, subject);
    this.repeatsSubtrees =
      strategies.some(({ nested }) => nested) ||
      strategies.filter(({ echoes }) => echoes).length > 1 ||
      subject.site.parameters.includes("draw");
    this.source = this.newSource();
    const count = strategies.reduce((product, strategy) => product * strategy.count, 1);
    if (count <= settings.cases) this.enumerator = new Enumerator(count, settings.cases);
  }

  private newSource(): Source {
    const source = new Source();
    source.literals = this.guides.literals;
    // A case that could not repeat subtrees on the fast path must not do so when it is recorded.
    if (!this.repeatsSubtrees) source.moods = MOODS_WITHOUT_ECHO;
    return source;
  }

  /** The case that `from` settles, recorded but not yet run. */
  trialFor({ seed, index, edgeBias }: CaseSeed): Trial {
    const source = this.newSource().begin(seed, index, edgeBias);
    if (index < this.guides.routes.cases) this.guides.routes.steer(source, index, seed);
    source.recorder = new Recorder(source, FRESH);
    return new Trial(this.subject, source, this.settings.seed);
  }

  get statistics(): Statistics {
    return (this.gathered ??= new Statistics());
  }

  private get edgeBias(): number {
    const { cases, edgeBias } = this.settings;
    return edgeBiasAt((this.index % cases) / cases, edgeBias);
  }

  *run(): Steps<void> {
    if (this.settings.timeLimit !== Infinity) this.deadline = now() + this.settings.timeLimit;
    try {
      for (let last = this.runCases(); last !== undefined; last = this.runCases()) {
        const outcome = yield* settled(last.outcome);
        if (outcome instanceof Failure) return yield* this.capture(last.values, last.running, outcome);
        if (!this.account(outcome, last.running)) break;
        this.index++;
      }
      this.conclude();
    } finally {
      if (this.isTracing) tracing.runs--;
    }
  }

  /** Runs cases for as long as they simply pass, and returns the first that needs more than counting. */
  private runCases(): { values: unknown[]; running: Case; outcome: Outcome | Promise<Outcome> } | undefined {
    const { subject, source, chances, deadline, enumerator } = this;
    const { seed, verbose } = this.settings;
    const { routes, literals } = this.guides;
    // Only the recorder knows which field a value is for.
    const namesValues = literals.tested !== undefined;
    const buffer: unknown[] = subject.strategies.slice();
    const keepsCase = subject.site.parameters.includes("case");
    const records = enumerator !== undefined || verbose || this.index === 0;
    let running = new Case(source, seed);
    for (; this.passed < this.wanted || this.needsMore(); this.index++, this.passed++) {
      const { index } = this;
      if (deadline !== undefined && index > 0 && now() > deadline) break;
      source.beginWith(seed, index, index < chances.length ? chances[index] : toEdgeChance(this.edgeBias));
      if (index < routes.cases) routes.steer(source, index, seed);
      const { mood } = source;
      if (records || mood.echo > 0 || (namesValues && mood.quotes) || source.unrepeatable) this.record();
      const values = subject.generate(source, buffer);
      // A case that simply passed left nothing in it, unless the property may have kept it.
      if (keepsCase) running = new Case(source, seed);
      running.finished = false;
      if (!Array.isArray(values)) return { values: [], running, outcome: values };
      const outcome = enumerator !== undefined && this.isRepeat() ? REPEATED : subject.call(values, running);
      if (outcome !== undefined || source.recorder !== undefined || running.remarks !== undefined)
        return { values, running, outcome };
    }
    return undefined;
  }

  private record(): void {
    const { source, climber } = this;
    // The first fifth of a run only explores, and one case in four goes on doing so.
    const climbs =
      climber && !this.enumerator && this.index * 5 > this.settings.cases && this.index % 4 !== 0;
    source.recorder = new Recorder(source, climbs ? climber.next(source) : FRESH);
    source.recorder.decider = this.enumerator;
    if (this.enumerator) source.mood = source.mood.withoutEcho;
  }

  /** Sorting can turn two combinations into the same value, which is still tried only once. */
  private isRepeat(): boolean {
    if (this.enumerator?.abandoned || this.drawsLate) return false;
    const { key } = measure(rootOf((this.source.recorder as Recorder).roots));
    const seen = (this.enumerated ??= new Set());
    return seen.size === seen.add(key).size;
  }

  /** Counts a case that did not fail. False if the run ends with it. */
  private account(outcome: Rejection | undefined, { remarks, source }: Case): boolean {
    if (outcome instanceof Breakdown) {
      this.problem = new Error(
        `A strategy threw${placeOf(outcome.origin)} while it made a value: ${describeThrown(outcome.origin, "It")}\n` +
          `Repeat this run with ARBITYPE_SEED=${hex32(this.settings.seed)}.`,
        { cause: outcome.origin },
      );
      return false;
    }
    this.drawsLate ||= source.late;
    const root = source.recorder && rootOf(source.recorder.roots);
    if (outcome === undefined) {
      this.passed++;
      if (remarks) this.statistics.addRemarks(remarks);
      if (root && this.settings.verbose) this.statistics.addArms(root);
      if (root && remarks?.score !== undefined) (this.climber ??= new Climber()).offer(root, remarks.score);
    } else if (outcome !== REPEATED) {
      if (outcome.origin !== undefined || this.lastRejection?.origin === undefined)
        this.lastRejection = outcome;
      this.rejected++;
    }
    const isClose =
      this.rejected + TRACED > this.settings.maxRejects || (this.passed === 0 && this.rejected > 0);
    tracing.runs += Number(isClose) - Number(this.isTracing);
    this.isTracing = isClose;
    if (this.enumerator?.abandoned) this.enumerator = undefined;
    if (this.enumerator) return !(this.exhausted = !this.enumerator.advance());
    // Each extra round that a `cover` asks for has an allowance of its own.
    if (this.rejected <= this.settings.maxRejects * (this.wanted / this.settings.cases)) return true;
    this.problem = this.rejectedTooMuch();
    return false;
  }

  private rejectedTooMuch(): Error {
    const { reason, origin } = this.lastRejection ?? new Rejection("The property");
    const threw = isError(origin) && origin.message !== "";
    return new Error(
      `Too many cases were rejected: ${this.rejected}, while ${this.passed} of ${this.settings.cases} passed.\n` +
        `${reason}${placeOf(origin)} rejected the last one${threw ? `, with ${describeThrown(origin)}` : "."}\n` +
        "Make the values that you need with a narrower type or strategy, or raise `maxRejects`.",
    );
  }

  private needsMore(): boolean {
    if (!this.gathered?.covers.size) return false;
    const shortfalls = this.statistics.shortfalls(this.passed);
    const { cases } = this.settings;
    if (
      shortfalls.length === 0 ||
      shortfalls.some(({ certain }) => certain) ||
      this.wanted >= MAX_ROUNDS * cases
    )
      return false;
    this.wanted += cases;
    return true;
  }

  private conclude(): void {
    if (this.passed === 0) this.problem ??= this.rejectedTooMuch();
    if (this.problem || !this.gathered?.covers.size) return;
    const percent = (share: number): string => `${Number((share * 100).toFixed(1))}%`;
    const lines = this.statistics
      .shortfalls(this.passed)
      .filter(({ certain }) => certain || this.exhausted)
      .map(
        ({ name, seen, wanted }) =>
          `"${name}" covered ${percent(seen)} of ${this.passed} cases, short of the ${percent(wanted)} that \`cover\` asks for.`,
      );
    if (lines.length > 0) this.problem = new Error(lines.join("\n"));
  }

  /** Records the case that just failed, by making its choices again if it ran on the fast path. */
  private *capture(values: unknown[], running: Case, outcome: Failure): Steps<void> {
    const from = { seed: this.settings.seed, index: this.index, edgeBias: this.edgeBias };
    const trial = this.source.recorder
      ? new Trial(this.subject, this.source, from.seed, { values, running, outcome })
      : this.trialFor(from);
    if (trial.source !== this.source && this.source.late) yield* trial.run();
    trial.outcome = outcome;
    this.found = { trial, from };
  }
}
