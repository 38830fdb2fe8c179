import { now, warn } from "../../platform.js";
import type { Line } from "../../regressions/format.js";
import type { Store } from "../../regressions/store.js";
import type { Bug, Report } from "../../report/failure.js";
import { show } from "../../report/show.js";
import type { CaseSeed } from "../../schema.js";
import { putPollutionBack, setPollutionAside } from "../../values/pollution.js";
import { print } from "../../values/print.js";
import { describeThrown } from "../../values/thrown.js";
import type { Case, Input } from "../case.js";
import { extremesOf } from "./extremes.js";
import type { Generation } from "../generation.js";
import { storedForm } from "../known-cases.js";
import { Allowance, minimise, type Minimum } from "./minimise.js";
import { partsApartFrom, type Part } from "./parts.js";
import { EXTENSIONS } from "../../extensions.js";
import type { Property } from "../property.js";
import { findIrrelevant } from "./relevance.js";
import { drive, type Steps } from "../steps.js";

const MAX_SHRINK_MS = 60_000;
const MAX_BUGS = 5;
/**
 * A failure within this many cases counts as early. It is not 1, because the first cases are edges, such as empty
 * lists, which may pass although all other cases fail.
 */
const MOST_EARLY = 20;
/** An input that fits on one line is printed in full, unless at least this many of its fields are irrelevant. */
const MANY_FREE = 4;

export interface Limits {
  /** Whether a message will be printed, which makes it worth finding the inputs that make no difference. */
  explains: boolean;
  /** The time, by `now()`, at which to stop so that the test runner does not time out. */
  deadline?: number | undefined;
}

/** Where a failing case came from. */
export interface Discovery {
  origin: Report["origin"];
  from: CaseSeed;
  line?: Line;
  generation?: Generation;
  /** Whether the case is one of the user's `examples`, in which no value counts as extreme. */
  isExample?: boolean;
  /** The bugs to ignore if shrinking comes across them. "others" means every bug but the one being shrunk. */
  ignored?: readonly string[] | "others";
}

/** Handles a failing case: stores it, shrinks it, stores the result and describes it. */
export class Investigation {
  private readonly allowance: Allowance;
  private unsaved: string | undefined;
  private first!: Case;
  private report: Report | undefined;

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
    this.first = first;
    setPollutionAside();
    try {
      const bugs: Bug[] = [];
      for (const minimum of yield* this.minimiseAll(first))
        bugs.push(yield* this.describe(minimum, this.limits.explains));
      // Put the failures that need an extreme value last, since they are less likely to matter.
      bugs.sort((a, b) => Math.sign(a.extremes.length) - Math.sign(b.extremes.length));
      return (this.report = this.reportOf(bugs));
    } finally {
      this.allowance.close();
      putPollutionBack();
    }
  }

  /** The report so far, for a test that ends before shrinking does. It does not call the property again. */
  soFar(): Report {
    const { best = this.first, steps = 0 } = this.allowance.shrinker ?? {};
    const minimum = { case: best, steps, doubt: undefined, stopped: "when its test ended" };
    return this.report ?? this.reportOf([drive(this.describe(minimum, false)) as Bug]);
  }

  private reportOf(bugs: Bug[]): Report {
    const { property, store, discovery } = this;
    const saved = this.unsaved ?? (store && `Saved to ${store.location.shown}.`);
    return {
      origin: discovery.origin,
      bugs,
      seed: property.settings.seed,
      saved,
      brands: property.site.brands ?? [],
      followsCleanUp: this.first.followsCleanUp,
    };
  }

  private *minimiseAll(first: Case): Steps<Minimum[]> {
    const { property, allowance, discovery } = this;
    const line = discovery.line?.values && discovery.line;
    // Each bug is stored as soon as it is met, so that a kill during shrinking loses none.
    const met = new Map([[first.bug, { tried: first, held: line ? undefined : this.save(first, true) }]]);
    const meet = (other: Case): void => {
      const { ignored = [] } = discovery;
      if (ignored === "others" || ignored.includes(other.bug as string)) return;
      if (!met.has(other.bug) && met.size < MAX_BUGS)
        met.set(other.bug, { tried: other, held: this.save(other, true) });
    };
    const minima: Minimum[] = [];
    for (const { tried, held } of met.values()) {
      let minimum = yield* minimise(property, tried, allowance, meet);
      const generation = tried === first && !minimum.doubt ? discovery.generation : undefined;
      if (generation && (yield* generation.isLeaking(minimum.case, allowance)))
        minimum = { case: first, steps: 0, doubt: "leaking", stopped: undefined };
      if (minimum.doubt) property.test?.giveBackError();
      minima.push(minimum);
      property.hooks.onMinimum?.(minimum.case, minimum.steps);
      this.keep(minimum, held, tried === first ? line : undefined);
    }
    return minima;
  }

  /**
   * Saves a shrunk case to the regression file. `held` is the line that this run wrote for the bug before shrinking.
   * `replayed` is the stored line whose replay failed, if that is how the bug was found.
   */
  private keep({ case: tried, steps, doubt, stopped }: Minimum, held?: string, replayed?: Line): void {
    // Keep the line of the original failure, since another run could not replay this minimum.
    if (tried.source.tally.needsHistory) return;
    if (doubt) {
      // A failure in doubt, such as a flaky one, keeps only one line. That is a clue, but one per run is clutter.
      if (held !== undefined && this.store?.withdraw(held))
        this.unsaved = `An earlier failure of this kind is in ${this.store.location.shown}.`;
    } else if (replayed === undefined) {
      this.save(tried, stopped !== undefined, this.store?.isOld(held) ? undefined : held);
    } else if (replayed.unshrunk || (steps > 0 && stopped === undefined)) {
      // Add a line, but keep the first one stored. It may guard against another bug, as in another table test row.
      this.save(
        tried,
        stopped !== undefined,
        this.store?.continuesAnother(replayed) ? replayed.text : undefined,
      );
    }
  }

  /** Saves the failure and returns its line. A write error only warns, so that it never hides the failure itself. */
  private save(tried: Case, unshrunk: boolean, replacing?: string): string | undefined {
    if (this.store === undefined || this.unsaved !== undefined) return undefined;
    try {
      const summary = tried
        .inputs()
        .slice(0, 8)
        .map((input) => `${input.name} = ${show(input, { limit: 120 })}`)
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

  /**
   * Whether the failure came so early that nearly every case may fail. A stored failure always counts as early, since a
   * problem that fails nearly every case is still there in later runs, until it is fixed.
   */
  private get isEarly(): boolean {
    const { origin, line } = this.discovery;
    return typeof origin === "number" ? origin <= MOST_EARLY : line !== undefined;
  }

  /** Builds the `Bug` for a minimum. Each step has its own `try`, so that an error in one does not lose the others. */
  private *describe({ case: tried, ...minimum }: Minimum, explains: boolean): Steps<Bug> {
    const { property, allowance } = this;
    const bug: Bug = {
      ...minimum,
      irrelevant: [],
      extremes: [],
      inputs: [],
      counterexample: tried.calledWith(),
      notes: tried.remarks?.notes ?? [],
      cause: tried.cause,
    };
    property.observations?.add(tried, "minimal failing example");
    let irrelevant: Part[] = [];
    try {
      bug.counterexample = tried.counterexample();
      // Report extreme values only after a complete shrink, which shows that the failure needs them.
      if (!minimum.doubt && !minimum.stopped && !this.discovery.isExample) bug.extremes = extremesOf(tried);
      if (explains && !minimum.doubt && property.settings.timeout === Infinity) {
        irrelevant = yield* findIrrelevant(property, tried, allowance);
        if (this.isEarly && tried.bug === this.first.bug)
          bug.alarm = yield* EXTENSIONS.alarms.diagnose(tried, allowance);
      }
      // A field that the alarm blames is not irrelevant, even if every value tried failed: none had the right form.
      const deciding = bug.alarm?.deciding.map(({ path }) => path) ?? [];
      irrelevant = irrelevant.flatMap((part) => partsApartFrom(part, deciding));
    } catch {
      // If a `map` or a constructor throws on being run again, report the arguments as the property left them.
    }
    for (const input of tried.inputs().sort((a, b) => (a.parameter ?? 1e9) - (b.parameter ?? 1e9))) {
      const { name, parameter = -1 } = input;
      try {
        const { text, left } = withoutFree(
          input,
          irrelevant.filter((part) => part.input === name),
        );
        bug.inputs.push([name, text]);
        bug.irrelevant.push(...left.map(({ path }) => path));
      } catch (thrown) {
        bug.inputs.push([
          name,
          parameter < 0 ? `(${describeThrown(thrown, "Printing it")})` : print(bug.counterexample[parameter]),
        ]);
      }
    }
    return bug;
  }
}

/** Prints an input, without its irrelevant fields if it is large. `left` lists the irrelevant parts still shown. */
function withoutFree(input: Input, irrelevant: readonly Part[]): { text: string; left: readonly Part[] } {
  const whole = show(input);
  // Omitted fields are printed as a count, so omit a field only if a sibling is irrelevant too. One saves no room.
  const isBeside = (a: Part, b: Part): boolean => a !== b && a.node.parent === b.node.parent;
  const fields = irrelevant.filter(
    (part) => part.isField && irrelevant.some((other) => isBeside(part, other)),
  );
  if (fields.length < (whole.includes("\n") ? 1 : MANY_FREE)) return { text: whole, left: irrelevant };
  const text = show(input, { free: new Set(fields.map(({ span }) => span)) });
  // `show` omits no fields from the result of a `map` or a Standard Schema's transform, so `text` may equal `whole`.
  return { text, left: text === whole ? irrelevant : irrelevant.filter((part) => !fields.includes(part)) };
}
