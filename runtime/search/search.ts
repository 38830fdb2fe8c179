import { edgeBiasAt } from "../choices/edge-bias.js";
import { MIXTURES, TINY } from "../choices/mixtures.js";
import { Recorder } from "../choices/recorder.js";
import { Source } from "../choices/source.js";
import { FRESH, type Plan, type Span } from "../choices/span.js";
import type { CaseSeed } from "../schema.js";
import { rootOf } from "../strategies/basic/product.js";
import { Enumerator } from "./enumerator.js";
import { FreshCases, type Guides } from "./fresh.js";
import { Pool } from "./pool.js";
import { Seen } from "./seen.js";

/** Tries in a row at a case that is new. Behind a precondition most fresh cases are repeats, so it takes more. */
const TRIES = { ordinary: 10, withPreconditions: 40 };
/** However rarely fresh cases are accepted, some are still tried. */
const MOST_GROWN = 0.9;

/** In so many grown cases the new parts are the simplest few, which are the likeliest to be valid. */
const TINY_SHARE = 0.8;

export interface SearchSettings {
  seed: number;
  cases: number;
  edgeBias: number;
  /** The summary needs each case's tree. */
  verbose: boolean;
}

/** Under a guide, so many cases come from it. The others go on looking where it has not been. */
const GUIDED_SHARE = 0.6;
/** With no limit on cases, a domain up to this size is gone through. */
const MOST_ENUMERATED = 100_000;

/** Knows what the code under test did with each case. */
export interface Guide {
  /** It has a case that follows from the last one. */
  readonly isBusy: boolean;
  /** It is running a case again on purpose. */
  readonly isStudying: boolean;
  propose(pool: Pool, dice: Source): Plan;
  /** `root` is absent for a case that did not run. */
  review(pool: Pool, root: Span | undefined, dice: Source): void;
}

/** Decides which case comes next, from what became of those before it. */
export class Search {
  /** Every value of the domain has been tried. */
  exhausted = false;
  /** Whether repeats are passed over. */
  prefersNew = true;
  /** How many repeats of passing cases have been passed over. */
  passedOver = 0;
  /** The latest case was grown from the pool. */
  isGrown = false;
  private readonly fresh: FreshCases;
  /** Made once a precondition, a `target` or a guide calls for it. */
  pool: Pool | undefined = undefined;
  private readonly passing = new Seen();
  private readonly rejected = new Seen();
  /** For the search's own decisions. */
  private readonly dice: Source;
  private enumerator: Enumerator | undefined = undefined;
  private source!: Source;
  private needsTrees: boolean;
  /** The cases so far that were no repeats. */
  private index = 0;
  private repeats = 0;
  private latestPassed = false;
  private areEdgesSpent = false;
  private unrepeatable = 0;
  /** In fresh cases, what preconditions have seen and what they refused. */
  private judged = 0;
  private refused = 0;
  /** How many more grown cases may be rejected. */
  private allowance: number;

  constructor(
    private readonly guides: Guides,
    private readonly settings: SearchSettings,
    private readonly guide?: Guide,
  ) {
    this.fresh = new FreshCases(guides, settings.seed);
    this.dice = Source.idle(new Recorder(FRESH)).reseed(~settings.seed, 0);
    this.needsTrees = settings.verbose || guide !== undefined;
    this.allowance = guide ? Infinity : 1000 + 20 * settings.cases;
    const count = guides.strategies.reduce((product, strategy) => product * strategy.count, 1);
    const limit = guide ? MOST_ENUMERATED : settings.cases;
    if (count <= limit) this.enumerator = new Enumerator(count, limit);
  }

  get origin(): CaseSeed {
    return this.fresh.origin;
  }

  /** How many different cases have passed. */
  get distinct(): number {
    return this.passing.count + this.unrepeatable;
  }

  hasPassed({ tally }: Source): boolean {
    return !tally.isUnrepeatable && this.passing.has(tally.hash);
  }

  get isEnumerating(): boolean {
    return this.enumerator !== undefined;
  }

  /** Takes a case that came from elsewhere as the latest. */
  adopt(source: Source): void {
    this.source = source;
    this.isGrown = true;
  }

  next(): Source {
    const { guide, pool } = this;
    if (
      guide &&
      pool?.champions.length &&
      !this.enumerator &&
      (guide.isBusy || this.dice.chance(GUIDED_SHARE))
    ) {
      this.adopt(this.grown((dice) => guide.propose(pool, dice)));
      return this.source;
    }
    const { cases, edgeBias: mean } = this.settings;
    const edgeBias = edgeBiasAt((this.index % cases) / cases, mean);
    const share = this.enumerator ? 0 : this.grownShare();
    // The share is of accepted cases, so growing goes on until it gives one.
    this.isGrown = share > 0 && ((this.isGrown && !this.latestPassed) || this.dice.chance(share));
    this.source = this.isGrown ? this.grown((dice) => (pool as Pool).grow(dice)) : this.freshSource(edgeBias);
    if (this.enumerator) this.source.tree.decider = this.enumerator;
    return this.source;
  }

  private grownShare(): number {
    if (!this.pool?.canGrow || this.allowance <= 0 || this.settings.edgeBias >= 1) return 0;
    // The first fifth of a run only explores, so that a climb does not start from a poor place.
    const forTarget = this.pool.hasTarget && this.index * 5 > this.settings.cases ? 0.75 : 0;
    return Math.max(forTarget, Math.min(MOST_GROWN, (2 * this.refused) / (this.judged + 10)));
  }

  private freshSource(edgeBias: number): Source {
    const { fresh } = this;
    // A repeat is replaced by its like, so that passing it over leaves the share of edges as the schedule has it.
    if (this.repeats > 0 && !this.enumerator && this.refused === 0)
      return this.source.tally.tookEdge ? fresh.nextWithEdges(1) : fresh.nextInTurn();
    if (fresh.isRouting || this.enumerator) return fresh.nextWithEdges(edgeBias);
    // Each value's chance is `edgeBias`, but edges gather in some cases, where the limits of different fields meet.
    const gathered = Math.sqrt(edgeBias);
    if (this.dice.chance(0.5))
      return this.dice.chance(edgeBias) ? fresh.nextWithEdges(1) : fresh.nextInTurn();
    return this.dice.chance(gathered) ? fresh.nextWithEdges(gathered) : fresh.nextInTurn();
  }

  private grown(propose: (dice: Source) => Plan): Source {
    const { dice, guides } = this;
    const mixture = dice.chance(this.guide && this.refused === 0 ? 1 - TINY_SHARE : TINY_SHARE)
      ? TINY
      : dice.pick(MIXTURES);
    const sourceFor = (plan: Plan): Source =>
      Source.idle(new Recorder(plan, FRESH), guides.dictionary).restart(dice.next(), 0, mixture, 0);
    return sourceFor(propose(sourceFor(FRESH)));
  }

  /** Whether the latest case, whose arguments have been drawn, should be passed over for a new one. */
  isRepeat(): boolean {
    const { tally } = this.source;
    if (this.guide?.isStudying) return false;
    if (this.enumerator) return !tally.isUnrepeatable && this.enumerator.isRepeat(this.source.tree.roots);
    const passedBefore = this.passing.has(tally.hash);
    const mayPassOver = this.isGrown || (this.prefersNew && !tally.followedWeights);
    const tries = this.refused > 0 ? TRIES.withPreconditions : TRIES.ordinary;
    // Edges are few. Once no try gives a new one, they are left to repeat.
    if (tally.tookEdge && this.refused === 0 && (this.areEdgesSpent ||= this.repeats >= tries)) return false;
    if (!mayPassOver || tally.isUnrepeatable || this.repeats >= tries) return false;
    if (!passedBefore && !this.rejected.has(tally.hash)) return false;
    if (passedBefore && !this.isGrown) this.passedOver++;
    return true;
  }

  /** Hears what became of the latest case. `score` is its `target`. */
  observe(result: "passed" | "rejected" | "repeat", score?: number): void {
    const { tally } = this.source;
    this.repeats = result === "repeat" ? this.repeats + 1 : 0;
    this.latestPassed = result === "passed";
    if (result !== "repeat") this.index++;
    if (result !== "repeat" && !this.isGrown) {
      this.judged += tally.judged || 1;
      this.refused += tally.refused || Number(result === "rejected");
    }
    if (result === "passed") this.keep(score);
    this.guide?.review(
      (this.pool ??= new Pool(this.dice)),
      result === "repeat" ? undefined : rootOf(this.source.tree.roots),
      this.dice,
    );
    if (result === "rejected") this.rejected.add(tally.hash);
    if (result === "rejected" && this.isGrown) this.allowance--;
    if (this.enumerator?.abandoned) this.enumerator = undefined;
    if (this.enumerator) this.exhausted = !this.enumerator.advance();
    // Otherwise the seed is enough to make a failing case again.
    this.needsTrees ||= this.refused > 0 || score !== undefined || tally.isLate || tally.isUnrepeatable;
    this.fresh.recordsAll = this.needsTrees || this.enumerator !== undefined;
  }

  private keep(score: number | undefined): void {
    const { recording, tally } = this.source;
    if (tally.isUnrepeatable) this.unrepeatable++;
    else if (!this.passing.add(tally.hash)) return;
    if (recording === undefined || (score === undefined && this.refused === 0)) return;
    this.pool ??= new Pool(this.dice);
    if (score !== undefined) this.pool.target(rootOf(recording.roots), score);
    if (this.refused > 0) this.pool.accept(rootOf(recording.roots));
  }
}
