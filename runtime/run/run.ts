import { mix } from "../choices/random.js";
import { now, warn } from "../platform.js";
import type { Line } from "../regressions/format.js";
import { locate } from "../regressions/location.js";
import { Store } from "../regressions/store.js";
import type { Bug, Report } from "../report/failure.js";
import { summarise, warnIfThin } from "../report/summary.js";
import type { CaseSeed, Site } from "../schema.js";
import { FreshCases } from "../search/fresh.js";
import { named } from "../values/names.js";
import { print } from "../values/print.js";
import { Case } from "./case.js";
import { Generation } from "./generation.js";
import { NOT_DRAWN, replayLine, runExample } from "./known-cases.js";
import { Allowance, minimise, type Minimum } from "./minimise.js";
import { resolveSettings, type Options, type Settings } from "./options.js";
import { Property, type PropertyFunction } from "./property.js";
import { findIrrelevant } from "./relevance.js";
import type { Steps } from "./steps.js";

const MAX_SHRINK_MS = 60_000;
const MAX_BUGS = 5;

/** What the caller of a run adds to the user's options. */
export interface Context {
  /** A message will be made, so it is worth finding out which inputs make no difference. */
  explains: boolean;
  /** When the test runner's own time is up, as `now` counts. */
  deadline?: number;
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
  private readonly property: Property;
  private readonly store: Store | undefined;
  private unsaved: string | undefined;

  constructor(
    body: PropertyFunction,
    options: Options | undefined,
    site: Site,
    private readonly context: Context,
  ) {
    const settings = (this.settings = resolveSettings(options));
    // A nested run is part of the outer case, so it has to repeat with it and is stored with it.
    if (Case.current) {
      if (options?.seed === undefined) settings.seed = mix(Case.current.property.settings.seed + 1) >>> 0;
      if (options?.persist === undefined) settings.persist = false;
    }
    this.property = new Property(body, site, settings);
    const location = settings.persist === false ? undefined : locate(site.file, settings.persist);
    this.store = location && new Store(location, this.property.identity, site.file.properties);
  }

  *steps(): Steps<RunResult> {
    const { property, settings } = this;
    const started = now();
    const generation = new Generation(property);
    const { search } = generation;
    let report = yield* this.runKnownCases();
    if (report === undefined) {
      yield* generation.run();
      const totals = { ...generation, distinct: search.distinct, exhausted: search.exhausted };
      if (settings.verbose) console.log(summarise(property, totals, now() - started));
      if (generation.failed)
        report = yield* this.investigate(generation.failed, search.origin, generation.passed + 1);
      else if (!generation.problem) warnIfThin(property, totals, settings.edgeBias);
    }
    const failed = report ? 1 : 0;
    return {
      cases: generation.passed + failed,
      distinct: Math.min(generation.passed, search.distinct) + failed,
      exhausted: search.exhausted,
      seed: settings.seed,
      report,
      problem: generation.problem,
    };
  }

  private *runKnownCases(): Steps<Report | undefined> {
    const { property, store, settings } = this;
    for (const line of store?.read() ?? []) {
      const tried = line.values
        ? yield* replayLine(property, line, store as Store)
        : yield* new Case(property, FreshCases.again(property.guides, line.from)).run();
      if (tried?.bug !== undefined)
        return yield* this.investigate(
          tried,
          line.from,
          `the failure stored at ${store?.location.shown}:${line.number}`,
          line,
        );
    }
    for (const [position, args] of settings.examples.entries()) {
      const failed = yield* runExample(property, args);
      const origin = `example ${position + 1}`;
      if (failed instanceof Case)
        return yield* this.investigate(failed, { seed: settings.seed, index: 0, edgeBias: 0 }, origin);
      if (failed === undefined) continue;
      const bug: Bug = {
        ...failed,
        counterexample: [...args],
        notes: [],
        irrelevant: [],
        steps: 0,
        flaky: false,
        stopped: undefined,
        unshrinkable: failed.reason,
      };
      return { origin, bugs: [bug], seed: settings.seed, brands: [] };
    }
    return undefined;
  }

  /** Returns the line that holds the failure. A store that cannot be written never hides the failure itself. */
  private save(tried: Case, from: CaseSeed, unshrunk: boolean, replacing?: string): string | undefined {
    if (this.store === undefined || this.unsaved !== undefined) return undefined;
    try {
      const inputs = tried.inputs().map((input) => ({ ...input, value: input.strategy.stored(input.span) }));
      const values = this.property.site.parameters.map((from): unknown =>
        from === "case" ? null : NOT_DRAWN,
      );
      for (const { parameter, value } of inputs) if (parameter !== undefined) values[parameter] = value;
      const drawn = inputs.filter(({ parameter }) => parameter === undefined);
      const labels = drawn.map(({ label }) => label ?? "");
      const draws = named(
        drawn.map(({ value }) => value),
        labels.some(Boolean) ? labels : undefined,
      );
      const summary = inputs
        .map(({ name, value }) => `${name} = ${print(value, 120)}`)
        .slice(0, 8)
        .join(", ");
      return this.store.save({ from, values, draws, unshrunk }, summary, replacing);
    } catch (thrown) {
      this.unsaved = `The failure could not be saved to ${this.store.location.shown}: ${(thrown as Error).message}.`;
      warn(this.unsaved);
      return undefined;
    }
  }

  private *investigate(first: Case, from: CaseSeed, origin: Report["origin"], line?: Line): Steps<Report> {
    const { property, settings, context } = this;
    const deadline = Math.min(
      context.deadline ?? Infinity,
      now() + Math.min(settings.timeLimit, MAX_SHRINK_MS),
    );
    const allowance = new Allowance(settings.maxShrinks, deadline);
    // Each bug is stored as soon as it is met, so that a kill during shrinking loses none.
    const held = line?.values ? line.text : this.save(first, from, true);
    const met = new Map([[first.bug, { tried: first, held }]]);
    const meet = (other: Case): void => {
      if (!met.has(other.bug) && met.size < MAX_BUGS)
        met.set(other.bug, { tried: other, held: this.save(other, from, true) });
    };
    const minima: Minimum[] = [];
    for (const { tried, held } of met.values()) {
      const minimum = yield* minimise(property, tried, allowance, meet);
      minima.push(minimum);
      // A stored minimum stays, whatever it shrinks to now: it may guard against another bug than today's.
      const isSettled = tried === first && line?.values !== undefined && !line.unshrunk;
      // Where shrinking stopped early, the next run carries on and replaces the line.
      const unshrunk = minimum.stopped !== undefined || minimum.flaky;
      if (!isSettled || (minimum.steps > 0 && !unshrunk)) this.save(minimum.case, from, unshrunk, held);
    }
    const bugs: Bug[] = [];
    for (const { case: tried, ...minimum } of minima) {
      const explains = context.explains && !minimum.flaky && settings.timeout === Infinity;
      bugs.push({
        ...minimum,
        irrelevant: explains ? yield* findIrrelevant(property, tried, allowance) : [],
        inputs: tried
          .inputs()
          .sort((a, b) => (a.parameter ?? 1e9) - (b.parameter ?? 1e9))
          .map(({ name, strategy, span }) => [name, print(strategy.stored(span))]),
        counterexample: tried.counterexample(),
        notes: tried.remarks?.notes ?? [],
        cause: tried.cause,
      });
    }
    allowance.close();
    const saved = this.unsaved ?? (this.store && `Saved to ${this.store.location.shown}.`);
    return { origin, bugs, seed: settings.seed, saved, brands: property.site.brands ?? [] };
  }
}
