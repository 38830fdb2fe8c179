import { Rejection } from "../choices/rejection.js";
import { now, warn } from "../platform.js";
import { mix } from "../propose/random.js";
import type { Line } from "../regressions/format.js";
import { locate } from "../regressions/location.js";
import { Store } from "../regressions/store.js";
import { failureOf, needsExtremes, type Bug, type Report } from "../report/failure.js";
import { summarise, warnIfThin } from "../report/summary.js";
import type { Site } from "../schema.js";
import { Case } from "./case.js";
import { Generation } from "./generation.js";
import { Investigation, type Discovery, type Limits } from "./investigation.js";
import { replayLine, runExample } from "./known-cases.js";
import { resolveSettings, type Options, type Settings } from "./options.js";
import { Property, type PropertyFunction } from "./property.js";
import { isSkip } from "./runners.js";
import type { Steps } from "./steps.js";

/** What the caller of a run adds to the user's options. */
export interface Context extends Limits {
  /** Has the last word on the settings. */
  adjust?: ((settings: Settings) => void) | undefined;
  /** Stored failures are replayed, but none is added. */
  storesNothing?: boolean;
}

export interface RunResult {
  cases: number;
  distinct: number;
  exhausted: boolean;
  seed: number;
  report?: Report;
  /** Why the run is no pass, although no case failed. */
  problem?: Error;
}

type KnownCase = () => Steps<Report | undefined>;

/** One run of a property: the known cases, the search, and then all that follows from a failure. */
export class Run {
  private readonly settings: Settings;
  readonly property: Property;
  private readonly store: Store | undefined;
  private investigation: Investigation | undefined;

  constructor(
    body: PropertyFunction,
    options: Options | undefined,
    site: Site,
    readonly context: Context,
  ) {
    const settings = (this.settings = resolveSettings(options, site.file.options));
    context.adjust?.(settings);
    // A nested run is part of the outer case, so it has to repeat with it and is stored with it.
    if (Case.current) {
      if (options?.seed === undefined) settings.seed = mix(Case.current.property.settings.seed + 1) >>> 0;
      if (options?.persist === undefined) settings.persist = false;
    }
    this.property = new Property(body, site, settings);
    const location = settings.persist === false ? undefined : locate(site.file, settings.persist);
    this.store = location && new Store(location, this.property.identity, site.file.properties);
  }

  /** Its test has ended without it. The next test must find the real clock. */
  abandon(): void {
    for (const running of this.property.withEffects) running.undoEffects();
    this.property.test?.close();
  }

  /** The report of a run that is not over, if it has found a failure. */
  describeFailure(): string | undefined {
    return this.investigation && failureOf(this.investigation.soFar(), new Error()).message;
  }

  /** The stored failures and the examples, with the first at the end. */
  private knownCases(generation: Generation): KnownCase[] {
    return [
      ...(this.store?.read() ?? []).map((line) => () => this.replay(line, generation)),
      ...this.settings.examples.map((args, at) => () => this.runExample(args, at, generation)),
    ].reverse();
  }

  *steps(generation = new Generation(this.property), given?: KnownCase[]): Steps<RunResult> {
    const { property, settings } = this;
    const started = now();
    const { search } = generation;
    const known = given ?? this.knownCases(generation);
    let report = yield* this.findFailure(known, generation);
    if (report && needsExtremes(report) && settings.extremes)
      report = yield* this.findOrdinary(report, known, generation);
    const exhausted = search.exhausted && generation.untried === undefined;
    const totals = { ...generation, distinct: search.duplicates.distinct, exhausted };
    if (settings.verbose && generation.hasRun)
      console.log(summarise(property, totals, generation.missedArms(), now() - started));
    if (!report && !generation.problem) warnIfThin(property, totals, generation.missedArms());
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
    return (
      failed && (yield* this.investigate(failed, { from: search.origin, origin: passed + 1, generation }))
    );
  }

  /** A failure at 1e308 may hide one that ordinary values reach, so the rest of the run looks for that. */
  private *findOrdinary(extreme: Report, known: KnownCase[], generation: Generation): Steps<Report> {
    const before = generation.passed;
    generation.keepToOrdinary();
    const ordinary = yield* this.findFailure(known, generation, this.context.deadline);
    if (ordinary) return { ...ordinary, bugs: [...ordinary.bugs, ...extreme.bugs] };
    return { ...extreme, ordinaryPassed: generation.passed - before };
  }

  private *replay(line: Line, generation: Generation): Steps<Report | undefined> {
    const { property, store } = this;
    const tried = yield* replayLine(property, line, store as Store, generation.isOrdinary);
    if (tried === undefined) return undefined;
    property.observations?.add(tried, "stored failure");
    if (tried.outcome === undefined) generation.addSeed(tried);
    const origin = `the failure stored at ${store?.location.shown}:${line.number}`;
    return tried.bug === undefined
      ? undefined
      : yield* this.investigate(tried, { from: line.from, origin, line });
  }

  private *runExample(
    args: readonly unknown[],
    position: number,
    generation: Generation,
  ): Steps<Report | undefined> {
    const { property, settings } = this;
    const failed = yield* runExample(property, args, (seed) => generation.addSeed(seed));
    const origin = `example ${position + 1}`;
    if (failed instanceof Case)
      return yield* this.investigate(failed, {
        from: { seed: settings.seed, index: 0, edgeBias: 0 },
        origin,
        isExample: true,
      });
    if (Rejection.is(failed))
      warn(
        `${failed.reason} rejected ${origin} of "${property.identity.title}", so it tested nothing. Fix or remove it.`,
      );
    if (failed === undefined || Rejection.is(failed)) return undefined;
    if (isSkip(failed.cause)) throw failed.cause;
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

  investigate(failed: Case, discovery: Discovery): Steps<Report> {
    const store = this.context.storesNothing ? undefined : this.store;
    if (isSkip(failed.cause)) throw failed.cause;
    return (this.investigation = new Investigation(this.property, store, this.context, discovery)).of(failed);
  }
}
