import { now, warn } from "../platform.js";
import type { Line } from "../regressions/format.js";
import type { Store } from "../regressions/store.js";
import type { Bug, Report } from "../report/failure.js";
import type { CaseSeed } from "../schema.js";
import { putPollutionBack, setPollutionAside } from "../values/pollution.js";
import { print } from "../values/print.js";
import { describeThrown } from "../values/thrown.js";
import type { Case } from "./case.js";
import type { Generation } from "./generation.js";
import { storedForm } from "./known-cases.js";
import { Allowance, minimise, type Minimum } from "./minimise.js";
import type { Property } from "./property.js";
import { findIrrelevant } from "./relevance.js";
import type { Steps } from "./steps.js";

const MAX_SHRINK_MS = 60_000;
const MAX_BUGS = 5;

export interface Limits {
  /** A message will be made, so it is worth finding out which inputs make no difference. */
  explains: boolean;
  /** When the test runner's own time is up, as `now` counts. */
  deadline?: number | undefined;
}

/** Where a failing case came from. */
export interface Discovery {
  origin: Report["origin"];
  from: CaseSeed;
  line?: Line;
  generation?: Generation;
}

/** All that follows from a failure: it is stored, shrunk, stored again and described. */
export class Investigation {
  private readonly allowance: Allowance;
  private unsaved: string | undefined;

  constructor(
    private readonly property: Property,
    private readonly store: Store | undefined,
    private readonly limits: Limits,
    private readonly discovery: Discovery,
  ) {
    const { timeLimit, maxShrinks } = property.settings;
    const deadline = Math.min(limits.deadline ?? Infinity, now() + Math.min(timeLimit, MAX_SHRINK_MS));
    this.allowance = new Allowance(maxShrinks, deadline);
  }

  *of(first: Case): Steps<Report> {
    const { property, store, discovery } = this;
    setPollutionAside();
    try {
      const bugs: Bug[] = [];
      for (const minimum of yield* this.minimiseAll(first)) bugs.push(yield* this.describe(minimum));
      const saved = this.unsaved ?? (store && `Saved to ${store.location.shown}.`);
      return {
        origin: discovery.origin,
        bugs,
        seed: property.settings.seed,
        saved,
        brands: property.site.brands ?? [],
      };
    } finally {
      this.allowance.close();
      putPollutionBack();
    }
  }

  private *minimiseAll(first: Case): Steps<Minimum[]> {
    const { property, allowance, discovery } = this;
    const line = discovery.line?.values && discovery.line;
    // Each bug is stored as soon as it is met, so that a kill during shrinking loses none.
    const met = new Map([[first.bug, { tried: first, held: line ? undefined : this.save(first, true) }]]);
    const meet = (other: Case): void => {
      if (!met.has(other.bug) && met.size < MAX_BUGS)
        met.set(other.bug, { tried: other, held: this.save(other, true) });
    };
    const minima: Minimum[] = [];
    for (const { tried, held } of met.values()) {
      let minimum = yield* minimise(property, tried, allowance, meet, discovery.generation?.repair);
      const generation = tried === first && !minimum.doubt ? discovery.generation : undefined;
      if (generation && (yield* generation.isLeaking(minimum.case, allowance)))
        minimum = { case: first, steps: 0, doubt: "leaking", stopped: undefined };
      minima.push(minimum);
      this.keep(minimum, held, tried === first ? line : undefined);
    }
    return minima;
  }

  /** `held` is the line that this run wrote for the bug, and `replayed` the older one that led to it. */
  private keep({ case: tried, steps, doubt, stopped }: Minimum, held?: string, replayed?: Line): void {
    // The line of the first failure stays, since this one could not be replayed.
    if (tried.source.tally.needsHistory) return;
    if (doubt) {
      // One such line is a clue. Another on every run would only be clutter.
      if (held !== undefined && this.store?.withdraw(held))
        this.unsaved = `An earlier failure of this kind is in ${this.store.location.shown}.`;
    } else if (replayed === undefined) {
      this.save(tried, stopped !== undefined, this.store?.isOld(held) ? undefined : held);
    } else if (replayed.unshrunk || (steps > 0 && stopped === undefined)) {
      // The first line of a failure stays: it may guard against another bug, such as that of another row of a table.
      this.save(
        tried,
        stopped !== undefined,
        this.store?.continuesAnother(replayed) ? replayed.text : undefined,
      );
    }
  }

  /** Returns the line that holds the failure. A store that cannot be written never hides the failure itself. */
  private save(tried: Case, unshrunk: boolean, replacing?: string): string | undefined {
    if (this.store === undefined || this.unsaved !== undefined) return undefined;
    try {
      const summary = tried
        .inputs()
        .slice(0, 8)
        .map(({ name, strategy, span }) => `${name} = ${print(strategy.stored(span), 120)}`)
        .join(", ");
      return this.store.save(
        { from: this.discovery.from, ...storedForm(tried), unshrunk },
        summary,
        replacing,
      );
    } catch (thrown) {
      this.unsaved = `The failure could not be saved to ${this.store.location.shown}: ${(thrown as Error).message}.`;
      warn(this.unsaved);
      return undefined;
    }
  }

  /** Each part is tried alone, so that an error in one loses nothing else. */
  private *describe({ case: tried, ...minimum }: Minimum): Steps<Bug> {
    const { property, limits, allowance } = this;
    const bug: Bug = {
      ...minimum,
      irrelevant: [],
      inputs: [],
      counterexample: tried.calledWith(),
      notes: tried.remarks?.notes ?? [],
      cause: tried.cause,
    };
    for (const { name, strategy, span, parameter = -1 } of tried
      .inputs()
      .sort((a, b) => (a.parameter ?? 1e9) - (b.parameter ?? 1e9))) {
      try {
        bug.inputs.push([name, print(strategy.stored(span))]);
      } catch (thrown) {
        bug.inputs.push([
          name,
          parameter < 0 ? `(${describeThrown(thrown, "Printing it")})` : print(bug.counterexample[parameter]),
        ]);
      }
    }
    try {
      bug.counterexample = tried.counterexample();
      if (limits.explains && !minimum.doubt && property.settings.timeout === Infinity)
        bug.irrelevant = yield* findIrrelevant(property, tried, allowance);
    } catch {
      // A `map` or a constructor that throws the second time leaves the arguments as the property had them.
    }
    return bug;
  }
}
