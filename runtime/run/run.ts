import { Rejection } from "../choices/rejection.js";
import { now, warn } from "../platform.js";
import type { Line } from "../regressions/format.js";
import { locate } from "../regressions/location.js";
import { Store } from "../regressions/store.js";
import { failureOf, needsExtremes, type Bug, type Report } from "../report/failure.js";
import { Case } from "./case.js";
import { Generation } from "./generation.js";
import { Investigation, type Discovery, type Limits } from "./investigation/investigation.js";
import { caseOfLine, replayLine, runExample, type StoredValues } from "./known-cases.js";
import type { Settings } from "./options.js";
import { Skip } from "./outcome.js";
import type { Property } from "./property.js";
import type { Steps } from "./steps.js";

export interface RunResult {
  cases: number;
  distinct: number;
  exhausted: boolean;
  seed: number;
  report?: Report;
  /** Why the run did not pass, although no case failed. */
  problem?: Error;
}

type KnownCase = () => Steps<Report | undefined>;

/**
 * One run of a property: the known cases, the search, and then the investigation of any failure. If a case is skipped,
 * the run's methods throw that `Skip`.
 */
export class Run {
  private readonly settings: Readonly<Settings>;
  private readonly store: Store | undefined;
  private generation: Generation | undefined;
  private investigation: Investigation | undefined;

  constructor(
    private readonly property: Property,
    private readonly limits: Limits,
    private readonly storesNothing = false,
  ) {
    const { settings, site, identity } = property;
    const location = settings.persist === false ? undefined : locate(site.file, settings.persist);
    this.settings = settings;
    this.store = location && new Store(location, identity, site.file.properties);
  }

  /** Undoes the effects of a run whose test has ended first, so that the next test finds the real clock. */
  abandon(): void {
    for (const running of this.property.withEffects) running.undoEffects();
    this.property.test?.close();
  }

  /** The report of a run that is not over, if it has found a failure. */
  describeFailure(): string | undefined {
    return this.investigation && failureOf(this.investigation.soFar(), new Error()).message;
  }

  /** The stored failures and then the examples, reversed so that `pop` returns them in order. */
  private knownCases(generation: Generation): KnownCase[] {
    return [
      ...(this.store?.read() ?? []).map((line) => () => this.runStored(line, generation)),
      ...this.settings.examples.map((args, at) => () => this.runExample(args, at, generation)),
    ].reverse();
  }

  /** Runs cases until one fails or enough have passed. A second call resumes after the failure that ended the first. */
  *search(): Steps<RunResult> {
    const { property, settings } = this;
    const started = now();
    const isFirst = this.generation === undefined;
    const generation = (this.generation ??= new Generation(property));
    const { search, tested } = generation;
    const known = isFirst ? this.knownCases(generation) : [];
    let report = yield* this.findFailure(known, generation);
    if (report && needsExtremes(report) && settings.extremes)
      report = yield* this.findOrdinary(report, known, generation);
    const exhausted = search.exhausted && generation.untried === undefined;
    const totals = { ...generation, distinct: search.duplicates.distinct, exhausted };
    if (settings.verbose && generation.hasRun) console.log(tested.summary(totals, now() - started));
    if (!report && !generation.problem) tested.warn(totals);
    const failed = report ? 1 : 0;
    return {
      cases: generation.passed + failed,
      distinct: Math.min(generation.passed, totals.distinct) + failed,
      exhausted: exhausted && !report,
      seed: settings.seed,
      report,
      problem: report ? undefined : generation.problem,
    };
  }

  /** Runs the `known` cases that are left, from the end of the list, and then generated ones, until one fails. */
  private *findFailure(
    known: KnownCase[],
    generation: Generation,
    deadline?: number,
  ): Steps<Report | undefined> {
    for (let next = known.pop(); next; next = known.pop()) {
      const report = yield* next();
      if (report) return report;
    }
    yield* generation.run(deadline);
    const { failed, passed, search } = generation;
    return failed && (yield* this.shrink(failed, { from: search.origin, origin: passed + 1, generation }));
  }

  /** Continues the run with only ordinary values, since a failure at 1e308 may hide one that they reach. */
  private *findOrdinary(extreme: Report, known: KnownCase[], generation: Generation): Steps<Report> {
    const before = generation.passed;
    generation.keepToOrdinary();
    const ordinary = yield* this.findFailure(known, generation, this.limits.deadline);
    if (ordinary) return { ...ordinary, bugs: [...ordinary.bugs, ...extreme.bugs] };
    return { ...extreme, ordinaryPassed: generation.passed - before };
  }

  private *runStored(line: Line, generation: Generation): Steps<Report | undefined> {
    const { property, store } = this;
    const tried = yield* replayLine(property, line, store as Store, generation.isOrdinary);
    if (tried === undefined) return undefined;
    property.observations?.add(tried, "stored failure");
    if (tried.outcome instanceof Skip) throw tried.outcome;
    if (tried.outcome === undefined) generation.addSeed(tried);
    const origin = `the failure stored at ${store?.location.shown}:${line.number}`;
    return tried.bug === undefined ? undefined : yield* this.shrink(tried, { from: line.from, origin, line });
  }

  private *runExample(
    args: readonly unknown[],
    position: number,
    generation: Generation,
  ): Steps<Report | undefined> {
    const { property, settings } = this;
    const origin = `example ${position + 1}`;
    const failed = yield* runExample(property, args, (seed, misfit) => {
      if (seed) generation.addSeed(seed);
      if (misfit) generation.tested.addMisfit(origin, misfit, seed !== undefined);
    });
    if (failed instanceof Case)
      return yield* this.shrink(failed, {
        from: { seed: settings.seed, index: 0, edgeBias: 0 },
        origin,
        isExample: true,
      });
    if (Rejection.is(failed))
      warn(
        `${failed.reason} rejected ${origin} of "${property.identity.title}", so it tested nothing. Fix or remove it.`,
      );
    if (failed === undefined || Rejection.is(failed)) return undefined;
    if (failed instanceof Skip) throw failed;
    const bug: Bug = {
      ...failed,
      counterexample: [...args],
      notes: [],
      irrelevant: [],
      extremes: [],
      steps: 0,
      doubt: undefined,
      stopped: undefined,
      unshrinkable: failed.reason,
    };
    return { origin, bugs: [bug], seed: settings.seed, brands: [] };
  }

  /** Builds a case from stored values without running it. Returns `undefined` if they do not fit. */
  caseOf(stored: StoredValues): Case | undefined {
    const tried = caseOfLine(this.property, stored);
    return typeof tried === "string" ? undefined : tried;
  }

  *replay(stored: StoredValues): Steps<Case | undefined> {
    const tried = this.caseOf(stored);
    if (tried) yield* tried.run();
    if (tried?.outcome instanceof Skip) throw tried.outcome;
    return tried;
  }

  /** Stores, shrinks and describes a case that has failed. */
  shrink(failed: Case, discovery: Discovery): Steps<Report> {
    const store = this.storesNothing ? undefined : this.store;
    return (this.investigation = new Investigation(this.property, store, this.limits, discovery)).of(failed);
  }
}
