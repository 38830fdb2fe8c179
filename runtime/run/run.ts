import { mix } from "../propose/random.js";
import { Rejection } from "../choices/rejection.js";
import { now, warn } from "../platform.js";
import { locate } from "../regressions/location.js";
import { Store } from "../regressions/store.js";
import type { Bug, Report } from "../report/failure.js";
import { summarise, warnIfThin } from "../report/summary.js";
import type { Site } from "../schema.js";
import { FreshCases } from "../search/fresh.js";
import { Case } from "./case.js";
import { Generation } from "./generation.js";
import { Investigation, type Discovery, type Limits } from "./investigation.js";
import { replayLine, runExample } from "./known-cases.js";
import { resolveSettings, type Options, type Settings } from "./options.js";
import { Property, type PropertyFunction } from "./property.js";
import type { Steps } from "./steps.js";

/** What the caller of a run adds to the user's options. */
export interface Context extends Limits {
  /** Has the last word on the settings. */
  adjust?: ((settings: Settings) => void) | undefined;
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

/** One run of a property: the known cases, the search, and then all that follows from a failure. */
export class Run {
  private readonly settings: Settings;
  readonly property: Property;
  private readonly store: Store | undefined;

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

  *steps(generation = new Generation(this.property)): Steps<RunResult> {
    const { property, settings } = this;
    const started = now();
    const { search } = generation;
    let report = yield* this.runKnownCases(generation);
    if (report === undefined) {
      yield* generation.run();
      const totals = { ...generation, distinct: search.duplicates.distinct, exhausted: search.exhausted };
      if (settings.verbose) console.log(summarise(property, totals, now() - started));
      if (generation.failed)
        report = yield* this.investigate(generation.failed, {
          from: search.origin,
          origin: generation.passed + 1,
          generation,
        });
      else if (!generation.problem) warnIfThin(property, totals, settings.edgeBias, generation.unusedAdvice);
    }
    const failed = report ? 1 : 0;
    return {
      cases: generation.passed + failed,
      distinct: Math.min(generation.passed, search.duplicates.distinct) + failed,
      exhausted: search.exhausted,
      seed: settings.seed,
      report,
      problem: generation.problem,
    };
  }

  private *runKnownCases(generation: Generation): Steps<Report | undefined> {
    const { property, store, settings } = this;
    for (const line of store?.read() ?? []) {
      const tried = line.values
        ? yield* replayLine(property, line, store as Store)
        : yield* new Case(property, FreshCases.again(property.domain, line.from)).run();
      if (tried?.bug !== undefined)
        return yield* this.investigate(tried, {
          from: line.from,
          origin: `the failure stored at ${store?.location.shown}:${line.number}`,
          line,
        });
      if (tried && !tried.rejected) generation.addSeed(tried);
    }
    for (const [position, args] of settings.examples.entries()) {
      const failed = yield* runExample(property, args, (seed) => generation.addSeed(seed));
      const origin = `example ${position + 1}`;
      if (failed instanceof Case)
        return yield* this.investigate(failed, {
          from: { seed: settings.seed, index: 0, edgeBias: 0 },
          origin,
        });
      if (Rejection.is(failed))
        warn(
          `${failed.reason} rejected ${origin} of "${property.identity.title}", so it tested nothing. Fix or remove it.`,
        );
      if (failed === undefined || Rejection.is(failed)) continue;
      const bug: Bug = {
        ...failed,
        counterexample: [...args],
        notes: [],
        irrelevant: [],
        steps: 0,
        doubt: undefined,
        stopped: undefined,
        unshrinkable: failed.reason,
      };
      return { origin, bugs: [bug], seed: settings.seed, brands: [] };
    }
    return undefined;
  }

  private investigate(failed: Case, discovery: Discovery): Steps<Report> {
    return new Investigation(this.property, this.store, this.context, discovery).of(failed);
  }
}
