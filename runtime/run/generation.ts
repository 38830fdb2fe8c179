import { hex32 } from "../propose/random.js";
import { Breakdown, Rejection } from "../choices/rejection.js";
import { now } from "../platform.js";
import { Statistics } from "../report/statistics.js";
import type { CaseSeed } from "../schema.js";
import { FreshCases } from "../search/fresh.js";
import { Search } from "../search/search.js";
import { isSimplest } from "../shrink/order.js";
import { unpolluted } from "../values/pollution.js";
import { placeOf } from "../values/stack.js";
import { describeThrown, isError } from "../values/thrown.js";
import { Case, DUPLICATE } from "./case.js";
import type { Allowance } from "./investigation/minimise.js";
import { Failure, Skip } from "./outcome.js";
import type { Property } from "./property.js";
import type { Steps } from "./steps.js";
import type { Guide } from "./hooks.js";
import { EXTENSIONS } from "../extensions.js";

/** While a `cover` misses its share by what could be chance, the run continues, up to this many times `cases`. */
const MAX_ROUNDS = 32;
/** Once the rejections are within this many of the limit, each one captures a stack to show its location. */
const LOCATED = 50;
const KNOWN_BUG = new Rejection("A bug that was found already");

/** The phase of a run that generates cases, until one fails or enough have passed. */
export class Generation {
  readonly search: Search;
  readonly tested: ReturnType<typeof EXTENSIONS.thin.follow>;
  readonly statistics = new Statistics();
  passed = 0;
  rejected = 0;
  failed: Case | undefined = undefined;
  /** Why the run did not pass, although no case failed. */
  problem: Error | undefined = undefined;
  /** Why a scheduler could not try some order of async results. */
  untried: string | undefined = undefined;
  private skip: Skip | undefined = undefined;
  /** Examples that must run before they can join the corpus, since a `draw` makes its choices only during the call. */
  private readonly waiting: Case[] = [];
  private wanted: number;
  /** The rejections that count toward `maxRejects`. Those of mutants do not. */
  private counted = 0;
  private lastRejection: Rejection | undefined = undefined;
  /** Whether extreme values are ruled out. */
  isOrdinary: boolean;
  hasRun = false;
  private readonly deadline: number;
  private firstPassed: CaseSeed | undefined = undefined;
  private readonly guide: Guide | undefined;

  constructor(private readonly property: Property) {
    const guide = (this.guide = property.hooks.guide);
    this.wanted = property.settings.cases;
    this.search = new Search(property.domain, property.settings, guide?.feedback);
    this.tested = EXTENSIONS.thin.follow(property, this.search);
    if (guide?.keepsSmall) this.search.keepSmall();
    const { verbose, trace, observe, extremes, timeLimit } = property.settings;
    this.search.needsTrees ||= verbose || trace || observe;
    this.isOrdinary = !extremes;
    this.deadline = now() + timeLimit;
  }

  /** Adds a passing example or stored failure to the corpus, for the search to mutate. */
  addSeed(seed: Case): void {
    if (!seed.hasEnded && this.property.drawn.length > 0) return void this.waiting.push(seed);
    this.search.addSeed(seed.span);
    this.tested.addSeed(seed);
    if (!seed.hasEnded) this.guide?.onExample?.(seed);
  }

  /** Rules out extreme values for the rest of the run, and extends the run so that at least half of `cases` remain. */
  keepToOrdinary(): void {
    this.isOrdinary = this.search.needsTrees = true;
    this.wanted = Math.max(this.wanted, this.passed + this.property.settings.cases / 2);
  }

  /** A case from outside the search, to run before the search's next one. */
  private nextKnown(): Case | undefined {
    this.isOrdinary = this.guide?.isOrdinary?.() ?? this.isOrdinary;
    return this.waiting.at(-1) ?? this.guide?.nextKnown?.();
  }

  /** Runs cases, starting none after the time `limit` or the option `timeLimit`. It can resume after a failure. */
  *run(limit = Infinity): Steps<void> {
    const deadline = Math.min(limit, this.deadline);
    this.hasRun = true;
    if (this.failed) this.search.observe("duplicate");
    this.failed = undefined;
    this.guide?.onSearch?.();
    this.tested.start();
    for (let pending = this.runCases(deadline); pending; pending = this.runCases(deadline)) yield pending;
    this.property.locatesRejections = false;
    if (this.skip) throw this.skip;
    if (this.failed) this.failed = yield* this.recorded(this.failed);
    else this.problem ??= this.passed === 0 ? this.rejectedTooMuch() : this.shortCovers();
  }

  /** Runs cases synchronously until the run is over, or until one is async, in which case it returns a promise. */
  private runCases(deadline: number): Promise<void> | undefined {
    const { property, search } = this;
    while (this.wantsMore()) {
      if (deadline !== Infinity && this.passed + this.rejected > 0 && now() > deadline) break;
      const known = search.isEnumerating ? undefined : this.nextKnown();
      if (known) search.adopt(known.source);
      const current = known ?? new Case(property, search.next(), { search, isOrdinary: this.isOrdinary });
      const pending = current.call();
      if (pending) return pending.then(() => this.account(current));
      this.account(current);
    }
    return undefined;
  }

  private caseOf(origin: CaseSeed): Case {
    const { property, isOrdinary } = this;
    return new Case(property, FreshCases.again(property.domain, origin, isOrdinary), { isOrdinary });
  }

  /** Returns the failed case with a tree, regenerating it from its seed if it was not recorded. */
  private *recorded(failed: Case): Steps<Case> {
    if (failed.source.recording) return failed;
    const again = unpolluted(() => this.caseOf(this.search.origin));
    if (failed.late) yield* again.run();
    return Object.assign(again, { outcome: failed.outcome });
  }

  /**
   * Whether an input that passed earlier now fails, which suggests leaking state. If `minimum` is the simplest input of
   * all, the first case that passed is run again to find out.
   */
  *isLeaking(minimum: Case, allowance: Allowance): Steps<boolean> {
    const { search, firstPassed } = this;
    if (search.duplicates.hasPassed(minimum.source)) return true;
    if (firstPassed === undefined || allowance.spent || !isSimplest(minimum.span)) return false;
    const control = this.caseOf(firstPassed);
    return (yield* allowance.run(control)).bug !== undefined && search.duplicates.hasPassed(control.source);
  }

  private wantsMore(): boolean {
    return !(this.failed || this.skip || this.problem || this.search.exhausted || this.hasEnough());
  }

  private hasEnough(): boolean {
    if (this.guide) return this.guide.hasEnough();
    if (this.passed < this.wanted) return false;
    const shortfalls = this.statistics.shortfalls(this.passed);
    const { cases } = this.property.settings;
    if (
      shortfalls.length === 0 ||
      shortfalls.some(({ certain }) => certain) ||
      this.wanted >= MAX_ROUNDS * cases
    )
      return true;
    this.wanted += cases;
    return false;
  }

  private account(current: Case): void {
    const treatment = this.guide && current.bug !== undefined && this.guide.treatmentOf?.(current.bug);
    if (treatment) current.outcome = treatment === "pass" ? undefined : KNOWN_BUG;
    const { outcome, remarks } = current;
    const { search, statistics } = this;
    if (outcome !== DUPLICATE) this.property.observations?.add(current, search.how);
    this.tested.add(current);
    this.untried ??= current.source.tally.untried;
    if (outcome === undefined) {
      if (this.passed++ === 0 && search.isFresh) this.firstPassed = search.origin;
      if (remarks) statistics.addRemarks(remarks);
      if (statistics.covers.size > 0) search.keepShares();
      search.observe("passed", remarks?.score);
    } else if (outcome instanceof Failure) {
      this.failed = current;
    } else if (outcome instanceof Skip) {
      this.skip = outcome;
    } else if (outcome === DUPLICATE) {
      search.observe("duplicate");
    } else if (outcome instanceof Breakdown) {
      this.problem = this.brokeDown(outcome.origin);
    } else {
      this.countRejection(outcome);
      search.observe("rejected");
    }
    if (current === this.waiting.at(-1)) this.addDrawnSeed(this.waiting.pop() as Case);
    this.guide?.onCase?.(current, search.kept, search.corpus);
  }

  private addDrawnSeed(seed: Case): void {
    const { misfit, standIn } = seed.options.storedDraws ?? {};
    const reason = misfit ?? standIn;
    if (seed.outcome === undefined) this.addSeed(seed);
    if (reason) this.tested.addMisfit("an example", reason, seed.outcome === undefined);
  }

  private countRejection(rejection: Rejection): void {
    const { search } = this;
    const { maxRejects, cases } = this.property.settings;
    this.rejected++;
    if (rejection.origin !== undefined || this.lastRejection?.origin === undefined)
      this.lastRejection = rejection;
    if (!search.isFresh) return;
    this.counted++;
    // The limit grows in proportion when the run is extended past `cases`, as it is for a `cover`.
    const limit = maxRejects * (this.wanted / cases);
    const { duplicates } = search;
    if (this.counted > limit && duplicates.skipsFresh && duplicates.skipped > 0) {
      // Skipped duplicates would have passed, so replacing them caused extra rejections. Do not count those.
      this.counted = Math.floor((this.counted * this.passed) / (this.passed + duplicates.skipped));
      duplicates.skipsFresh = false;
    }
    this.property.locatesRejections = this.counted + LOCATED > limit || this.passed === 0;
    if (this.counted > limit && !search.isEnumerating) this.problem = this.rejectedTooMuch();
  }

  private brokeDown(cause: unknown): Error {
    return new Error(
      `A strategy threw${placeOf(cause)} while it made a value: ${describeThrown(cause, "It")}\n` +
        `Repeat this run with ARBITYPE_SEED=${hex32(this.property.settings.seed)}.`,
      { cause },
    );
  }

  private rejectedTooMuch(): Error {
    const { reason, origin } = this.lastRejection ?? new Rejection("The property");
    const { maxRejects, timeLimit } = this.property.settings;
    const threw = isError(origin) && origin.message !== "";
    return new Error(
      `Too many cases were rejected: ${this.rejected}, while ${this.passed} of ${this.property.settings.cases} passed.\n` +
        `${reason}${placeOf(origin)} rejected the last one${threw ? `, with ${describeThrown(origin)}` : "."}\n` +
        `Make the values that you need with a narrower type or strategy, or raise \`${this.rejected < maxRejects && timeLimit < Infinity ? "timeLimit" : "maxRejects"}\`.`,
    );
  }

  private shortCovers(): Error | undefined {
    // Do not check `cover` when a command's `Guide` steers the run, since that changes the distribution of cases.
    if (this.guide) return undefined;
    const percent = (share: number): string => `${Number((share * 100).toFixed(1))}%`;
    const lines = this.statistics
      .shortfalls(this.passed)
      .filter(({ certain, seen }) => certain || seen === 0 || this.search.exhausted)
      .map(
        ({ name, seen, wanted }) =>
          `"${name}" covered ${percent(seen)} of ${this.passed} cases, short of the ${percent(wanted)} that \`cover\` asks for.`,
      );
    return lines.length > 0 ? new Error(lines.join("\n")) : undefined;
  }
}
