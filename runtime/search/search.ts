import type { Source } from "../choices/source.js";
import type { Span } from "../choices/span.js";
import { edgeBiasAt } from "../propose/edge-bias.js";
import { Rng } from "../propose/random.js";
import { mechanisms } from "../propose/weights.js";
import type { CaseSeed } from "../schema.js";
import { rootOf } from "../strategies/basic/product.js";
import { Corpus } from "./corpus.js";
import type { Domain } from "./domain.js";
import { Duplicates } from "./duplicates.js";
import { Enumerator } from "./enumerator.js";
import type { Feedback, Tried } from "./feedback/feedback.js";
import { Seeds } from "./feedback/seeds.js";
import { Shapes, type Refusals } from "./feedback/shapes.js";
import { TARGET } from "./feedback/target.js";
import { Fields } from "./fields.js";
import { FreshCases, Series } from "./fresh.js";
import { Mutants } from "./mutants.js";
import { Invariants } from "./mutators/invariants.js";
import type { Guidance } from "./guidance.js";

/** The largest domain that is enumerated when the run has no limit on cases. */
const MOST_ENUMERATED = 100_000;

/** For `keepSmall`: a fresh case's size budget, a mutant's greatest `bulkOf`, and the share of fresh cases exempt. */
const SMALL = { budget: 16, bulk: 120, otherShare: 0.04 };

/** The state that a run shares with the factories in `FEEDBACK`. */
interface Ingredients {
  fields: Fields;
  refusals: Refusals;
  seeds: Seeds;
}

/** The feedback that every run has. Fuzzing adds a `Guidance`. */
const FEEDBACK = mechanisms<(ingredients: Ingredients) => Feedback>("feedback", {
  shapes: [1, ({ fields, refusals }) => new Shapes(fields, refusals)],
  target: [1, () => TARGET],
  examples: [1, ({ seeds }) => seeds],
});

export interface SearchSettings {
  seed: number;
  cases: number;
  edgeBias: number;
}

/** The result of a case that did not fail. A duplicate was skipped before it ran. */
export type Result = "passed" | "rejected" | "duplicate";

/**
 * Decides which case comes next: a fresh one, or a mutant of one in the corpus. Each case that has run is shown to the
 * feedback, and joins the corpus if it is the best at some feature.
 */
export class Search {
  /** True once every value of the domain has been tried. */
  exhausted = false;
  /** If true, every case records its tree of spans. Otherwise a failing case is regenerated from its random seed. */
  needsTrees = false;
  /** The latest case, if it joined the corpus. */
  kept: Span | undefined = undefined;
  readonly corpus = new Corpus();
  readonly duplicates = new Duplicates();
  private readonly fresh: FreshCases;
  private readonly mutants: Mutants;
  private readonly ingredients: Ingredients = {
    fields: new Fields(),
    refusals: { judged: 0, refused: 0 },
    seeds: new Seeds(),
  };
  private readonly feedback = FEEDBACK.map((make) => make(this.ingredients));
  /** Makes the search's own decisions, such as whether to mutate. */
  private readonly rng = new Rng();
  private enumerator: Enumerator | undefined = undefined;
  private source!: Source;
  /** The feedback that supplied the parent of the latest case, or `undefined` if that case is not a mutant. */
  private parentFeedback: Feedback | undefined = undefined;
  private isAdopted = false;
  private keepsSmall = false;
  private latest: Result | undefined = undefined;
  /** The number of cases so far, not counting duplicates. */
  private index = 0;
  /** How many more mutants preconditions may reject before the search stops mutating. */
  private allowance: number;

  /** With `guidance`, the run has no limit, and `cases` only sets the pace of schedules such as `edgeBiasAt`. */
  constructor(
    private readonly domain: Domain,
    private readonly settings: SearchSettings,
    private readonly guidance?: Guidance,
  ) {
    this.rng.reseed(~settings.seed, 0);
    this.fresh = new FreshCases(domain, settings.seed);
    this.mutants = new Mutants(this.corpus, this.ingredients.fields, domain, this.rng, guidance);
    if (guidance) this.feedback.push(guidance);
    this.needsTrees = this.feedback.some(({ needsTrees }) => needsTrees);
    this.allowance = guidance ? Infinity : 1000 + 20 * settings.cases;
    const count = domain.strategies.reduce((product, strategy) => product * strategy.count, 1);
    const limit = guidance ? MOST_ENUMERATED : settings.cases;
    if (count <= limit) this.enumerator = new Enumerator(count, limit);
  }

  get origin(): CaseSeed {
    return this.fresh.origin;
  }

  get isEnumerating(): boolean {
    return this.enumerator !== undefined;
  }

  get hasRefused(): boolean {
    return this.ingredients.refusals.refused > 0;
  }

  /** True if the latest case came from the random seed alone, so it is not a mutant and did not come from `adopt`. */
  get isFresh(): boolean {
    return this.parentFeedback === undefined && !this.isAdopted;
  }

  /** Where the latest case came from, in words. */
  get how(): string {
    if (!this.isFresh)
      return this.isAdopted ? "from the corpus on disk, or an example" : "a mutant of an earlier case";
    return this.enumerator
      ? "enumerated"
      : this.source.tookEdge
        ? "fresh, with edges"
        : `fresh: ${this.source.profile.name}`;
  }

  /** Stops skipping fresh duplicates and mutating seeds, which would distort the shares that `cover` measures. */
  keepShares(): void {
    this.duplicates.skipsFresh = false;
    this.ingredients.seeds.isMutated = false;
  }

  /** Limits the size of cases. In a short search, many small cases find more than a few large ones. */
  keepSmall(): void {
    this.keepsSmall = true;
    this.mutants.mostBulk = SMALL.bulk;
  }

  /** Adds a passing example or stored failure to the corpus, to be mutated. */
  addSeed(root: Span): void {
    this.offer({ root, isAccepted: true, isSeed: true, score: undefined }, this.guidance);
    this.mutants.mostBulk = Math.max(this.mutants.mostBulk, 2 * this.ingredients.seeds.largest);
  }

  /** Treats a case that the search did not make, such as one from the corpus on disk, as the latest case. */
  adopt(source: Source): void {
    this.mutants.nextRepair();
    this.source = source;
    this.parentFeedback = undefined;
    this.isAdopted = true;
    this.guidance?.reset(false);
  }

  next(): Source {
    this.isAdopted = false;
    this.source = this.mutants.nextRepair() ?? this.schedule();
    this.guidance?.reset(this.mutants.isLogging);
    if (this.keepsSmall && this.isFresh && !this.rng.chance(SMALL.otherShare))
      this.source.mostBudget = SMALL.budget;
    if (this.enumerator) this.source.tree.decider = this.enumerator;
    return this.source;
  }

  private schedule(): Source {
    const { cases, edgeBias } = this.settings;
    const mayMutate = !this.corpus.isEmpty && !this.enumerator && this.allowance > 0 && edgeBias < 1;
    // A feedback's `share` counts only accepted cases, so stay with it until one of its mutants is accepted.
    const goesOn = this.latest !== "passed" && this.parentFeedback !== this.guidance;
    this.parentFeedback = mayMutate ? (goesOn && this.parentFeedback) || this.chooseFeedback() : undefined;
    if (this.parentFeedback) return this.mutants.next(this.parentFeedback);
    return this.freshSource(edgeBiasAt((this.index % cases) / cases, edgeBias));
  }

  /** Picks a feedback to mutate from, weighted by `share`. The chance of picking one at all is the greatest share. */
  private chooseFeedback(): Feedback | undefined {
    const { feedback, corpus, rng } = this;
    const progress = this.index / this.settings.cases;
    const shares = feedback.map((one) => (corpus.has(one) ? one.share(progress) : 0));
    if (!rng.chance(Math.max(...shares))) return undefined;
    let point = (rng.below(1024) / 1024) * shares.reduce((sum, share) => sum + share);
    return feedback.find((_, at) => (point -= shares[at]) < 0);
  }

  private freshSource(edgeBias: number): Source {
    const { fresh, rng } = this;
    fresh.recordsAll = this.needsTrees || this.enumerator !== undefined || this.latest === undefined;
    // Replace a duplicate with a case of the same kind, so that skipping it does not change the share of edges.
    if (this.latest === "duplicate" && !this.enumerator && !this.hasRefused)
      return fresh.next(this.source.tookEdge ? Series.Edges : Series.Ordinary);
    if (fresh.isRouting || this.enumerator) return fresh.next(Series.Mixed, edgeBias);
    // Each value is an edge with chance `edgeBias`, but edges cluster in some cases so that fields hit limits together.
    const isAllEdges = rng.coin();
    const share = isAllEdges ? edgeBias : Math.sqrt(edgeBias);
    if (!rng.chance(share)) return fresh.next(Series.Ordinary);
    return isAllEdges ? fresh.next(Series.Edges) : fresh.next(Series.Mixed, share);
  }

  /** Whether the latest case, whose arguments have been drawn, should be skipped for a new one. */
  isDuplicate(): boolean {
    const { source, enumerator } = this;
    if (this.mutants.isLogging) return false;
    if (enumerator) return !source.tally.isUnrepeatable && enumerator.isDuplicate(source.tree.roots);
    return this.duplicates.shouldSkip(source, this.isFresh, this.hasRefused);
  }

  /** Records the result of the latest case. `score` is the number that it passed to `target`. */
  observe(result: Result, score?: number): void {
    const { tally, recording } = this.source;
    const { refusals } = this.ingredients;
    this.latest = result;
    this.kept = undefined;
    const isNew = this.duplicates.add(tally, result);
    if (this.enumerator?.abandoned) this.enumerator = undefined;
    if (this.enumerator) this.exhausted = !this.enumerator.advance();
    if (result === "duplicate") return;
    this.index++;
    if (this.isFresh) {
      refusals.judged += tally.judged || 1;
      refusals.refused += tally.refused || Number(result === "rejected");
    } else if (result === "rejected") this.allowance--;
    if (refusals.refused > 0 && this.mutants.invariants === undefined) this.meetPrecondition();
    this.needsTrees ||= refusals.refused > 0 || score !== undefined || tally.isLate || tally.isUnrepeatable;
    if (recording === undefined || !this.needsTrees) return;
    const root = rootOf(recording.roots);
    const isWhole = !recording.isCutShort && recording.roots.length >= this.domain.strategies.length;
    if (isNew && isWhole) this.offer({ root, isAccepted: result === "passed", isSeed: false, score });
    this.mutants.observe(isWhole ? root : undefined);
  }

  /** Called at the first refusal. Starts learning from accepted cases, including those already in the corpus. */
  private meetPrecondition(): void {
    this.mutants.invariants = new Invariants(this.ingredients.fields);
    for (const root of this.guidance ? [] : this.corpus.roots)
      this.offer({ root, isAccepted: true, isSeed: false, score: undefined });
  }

  /** Offers `tried` to the corpus for each feedback except `blind`, which did not see the case run. */
  private offer(tried: Tried, blind?: Feedback): void {
    if (tried.isAccepted) this.mutants.invariants?.learn(tried.root);
    for (const feedback of this.feedback)
      if (feedback !== blind && this.corpus.offer(tried, feedback)) this.kept = tried.root;
  }
}
