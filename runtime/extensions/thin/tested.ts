/** Tracks the cases of one run, to warn at the end if it passed but tested much less than it seems. */
import { drawArguments } from "../../choices/source.js";
import { warn } from "../../platform.js";
import { Case, DUPLICATE } from "../../run/case.js";
import type { Property } from "../../run/property.js";
import type { CaseSeed } from "../../schema.js";
import { FreshCases } from "../../search/fresh.js";
import type { Search } from "../../search/search.js";
import { Arms, type MissedArm } from "./arms.js";
import { BodyWatch } from "./body.js";
import { summarise, type Totals } from "./summary.js";

/** The most cases whose random seeds are kept, so that they can be regenerated if their arms need counting. */
const MOST_REMADE = 4096;
/** A pass is thin if its distinct cases are fewer than both this number and an eighth of its non-edge cases. */
const FEW = 100;
const MOST_NAMED = 4;

/** The properties that have already warned. One that runs in a loop, or for each row of a table, warns only once. */
const warnedOf = new WeakSet<object>();

function describeArm({ path, name }: MissedArm): string {
  return /^(?:present|absent|not empty)$/.test(name) ? `\`${path}\` ${name}` : `\`${path}\` as ${name}`;
}

export class Tested {
  private readonly arms = new Arms();
  private readonly body: BodyWatch | undefined;
  /**
   * The random seeds of passed cases whose arms are not counted yet. `uncountable` is how many more passed cases went
   * uncounted and cannot be regenerated.
   */
  private readonly uncounted: CaseSeed[] = [];
  private uncountable = 0;
  private latestPassed: Case | undefined = undefined;
  /**
   * Advice about a value that no passed case made use of, such as a scheduler. It is `null` until a case passes, and
   * `undefined` once a case passes without any such advice.
   */
  private unusedAdvice: string | undefined | null = null;
  /** A warning for each example that the search could not fully mutate, worded to follow "passed, but". */
  private readonly ofExamples: string[] = [];

  constructor(
    private readonly property: Property,
    private readonly search: Search,
  ) {
    const { site, settings, hooks } = property;
    // Do not count how often assertions run in a nested run, which is only a part of the outer case, or in a guided run
    // such as a `fuzz`, where the guide skews the counts.
    const isWatched = site.watch && !settings.allowThin && !hooks.guide && !Case.current;
    this.body = isWatched ? new BodyWatch(site, settings.cases) : undefined;
  }

  /** Counts the arms of an example or a stored failure that has passed. */
  addSeed(seed: Case): void {
    this.arms.add(seed.source.tree, true);
  }

  /**
   * Records a warning that `example` has a part that its type does not generate, which `reason` describes. If
   * `isMutated`, the example's mutants lack that part. Otherwise the example is not mutated at all.
   */
  addMisfit(example: string, reason: string, isMutated: boolean): void {
    const what = isMutated
      ? `the mutants of ${example} lack a part of it`
      : `${example} ran once and was not mutated`;
    this.ofExamples.push(`${what}: ${reason}. Write it with values that its type generates.`);
  }

  /** Called when the search starts. Discards what the probes saw in the cases before it. */
  start(): void {
    this.body?.endCase(false);
  }

  add(current: Case): void {
    const { outcome, source } = current;
    this.body?.endCase(outcome === undefined);
    if (outcome === undefined && this.unusedAdvice !== undefined)
      this.unusedAdvice = source.tally.unusedAdvice;
    if (outcome === undefined || (current.rejected && outcome !== DUPLICATE)) this.countArms(current);
  }

  private countArms(current: Case): void {
    const { outcome, source, late } = current;
    const { search } = this;
    // Counting arms is slow. Until a precondition refuses a value, defer it for any case that can be regenerated.
    const canWait = search.isFresh && !search.isEnumerating && !late && this.uncounted.length < MOST_REMADE;
    const waits = canWait && !search.hasRefused && !outcome && !this.property.settings.verbose;
    if (source.recording && !waits) {
      // A case that was rejected while its values were made has a tree that is cut short.
      const isWhole = !current.rejected || current.hasEnded;
      this.arms.add(
        isWhole ? source.tree : { roots: [], refused: source.tree.refused },
        outcome === undefined,
      );
      if (outcome === undefined) this.latestPassed = current;
    } else if (outcome === undefined) {
      if (canWait) this.uncounted.push(search.origin);
      else this.uncountable++;
    }
  }

  /** The arms that no accepted case has had. It is empty unless `verbose` is set or a value has been refused. */
  private missedArms(): MissedArm[] {
    const { arms, property, latestPassed } = this;
    if (!this.search.hasRefused && !property.settings.verbose) return [];
    const missed = (): MissedArm[] =>
      latestPassed ? arms.missed(latestPassed.inputs(), property.strategies.length) : [];
    const again = new FreshCases(property.domain, property.settings.seed, !property.settings.extremes);
    for (const origin of missed().some(({ refused }) => refused > 0) ? this.uncounted.splice(0) : []) {
      const source = again.skipTo(origin);
      drawArguments(property.domain, source);
      arms.add(source.tree, true);
    }
    return missed();
  }

  summary(totals: Totals, elapsed: number): string {
    return summarise(this.property.identity.title, totals, this.missedArms(), elapsed);
  }

  private ofArms({ passed }: Totals): string | undefined {
    const isMeant = ({ testedBy }: MissedArm): boolean =>
      testedBy.some((key) => this.property.site.assumed?.includes(key));
    const untested = this.missedArms().filter((arm) => arm.isSuspect && !isMeant(arm));
    if (untested.length === 0 || this.uncountable > passed / 20) return undefined;
    const more = untested.length > MOST_NAMED ? ` or ${untested.length - MOST_NAMED} more` : "";
    const [never, every] = this.uncountable > 0 ? ["hardly ever", "nearly every"] : ["never", "every"];
    return (
      `${never} with ${untested.slice(0, MOST_NAMED).map(describeArm).join(" or ")}${more}: ${every} such value was rejected. ` +
      "Give a valid one in `examples`, or build them with a narrower type or `map`."
    );
  }

  /** The most serious warning about the run's values, worded to follow "passed", or `undefined` if there is none. */
  private ofValues(totals: Totals): string | undefined {
    const { passed, distinct, exhausted, untried } = totals;
    if (untried) return `, but not in every order: ${untried}`;
    const advice = this.unusedAdvice ?? (exhausted ? undefined : this.ofArms(totals));
    if (advice) return `, but ${advice}`;
    if (exhausted || distinct >= Math.min(FEW, (passed * (1 - this.property.settings.edgeBias)) / 8))
      return undefined;
    const remedy = this.search.hasRefused
      ? "Build the values that it needs with a narrower type or `map`, in place of rejecting the rest."
      : "Its inputs and draws leave little to vary. If this is meant, set `allowThin: true`.";
    return ` ${passed} cases, but only ${distinct} of them differed. ${remedy}`;
  }

  /** Warns, in a line for each reason, if the pass was thin. */
  warn(totals: Totals): void {
    const { identity, settings, site } = this.property;
    if (settings.allowThin) return;
    const start = `${identity.title ? `"${identity.title}"` : "A property"} passed`;
    const ofValues = this.ofValues(totals);
    if (ofValues) warn(start + ofValues);
    if (settings.examples.length > 0 && totals.statistics.covers.size > 0)
      this.ofExamples.push(
        "its examples were not mutated, since `cover` measures generated cases alone. Give them a property of their own.",
      );
    const findings = [
      ...(this.body?.findings(totals.passed, totals.exhausted) ?? []),
      ...(totals.exhausted ? [] : this.ofExamples.slice(0, 1)),
    ];
    if (findings.length === 0 || warnedOf.has(identity)) return;
    if (site.isShared) warnedOf.add(identity);
    for (const finding of findings)
      warn(`${start}, but ${finding} If this is meant, set \`allowThin: true\`.`);
  }
}
