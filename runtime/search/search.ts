import { edgeBiasAt } from "../choices/edge-bias.js";
import { MIXTURES, TINY } from "../choices/mixtures.js";
import { Dice, seededRandom } from "../choices/random.js";
import { Recorder } from "../choices/recorder.js";
import { Source } from "../choices/source.js";
import { FRESH } from "../choices/span.js";
import { randomTraits } from "../choices/traits.js";
import type { CaseSeed } from "../schema.js";
import { rootOf } from "../strategies/basic/product.js";
import { Enumerator } from "./enumerator.js";
import { FreshCases, type Guides } from "./fresh.js";
import { Pool } from "./pool.js";
import { hashOf, Seen } from "./seen.js";

/** Tries in a row at a case that is new. Edges are few, so they get fewer. */
const TRIES = { ordinary: 10, edge: 2, grown: 40 };
/** However rarely fresh cases are accepted, some are still tried. */
const MOST_GROWN = 0.9;

export interface SearchSettings {
  seed: number;
  cases: number;
  edgeBias: number;
}

/** Decides which case comes next, from what became of those before it. */
export class Search {
  /** Every value of the domain has been tried. */
  exhausted = false;
  /** Whether repeats are passed over. */
  prefersNew = true;
  /** How many repeats of passing cases were. */
  passedOver = 0;
  /** The latest case was grown from the pool. */
  isGrown = false;
  private readonly fresh: FreshCases;
  private readonly pool = new Pool();
  private readonly passing = new Seen();
  private readonly rejected = new Seen();
  private readonly dice: Dice;
  private enumerator: Enumerator | undefined = undefined;
  private source!: Source;
  /** That of the latest case's arguments. */
  private hash: number | undefined = undefined;
  /** The cases so far that were no repeats. */
  private index = 0;
  private repeats = 0;
  private unrepeatable = 0;
  /** In fresh cases, what preconditions have seen and what they refused. */
  private judged = 0;
  private refused = 0;
  /** How many more grown cases may be rejected. */
  private allowance: number;

  constructor(
    private readonly guides: Guides,
    private readonly settings: SearchSettings,
  ) {
    this.fresh = new FreshCases(guides, settings.seed);
    this.dice = new Dice(seededRandom(~settings.seed, 0));
    this.allowance = 1000 + 20 * settings.cases;
    const count = guides.strategies.reduce((product, strategy) => product * strategy.count, 1);
    if (count <= settings.cases) this.enumerator = new Enumerator(count, settings.cases);
  }

  get origin(): CaseSeed {
    return this.fresh.origin;
  }

  /** How many different cases have passed. */
  get distinct(): number {
    return this.passing.count + this.unrepeatable;
  }

  get isEnumerating(): boolean {
    return this.enumerator !== undefined;
  }

  next(): Source {
    const { cases, edgeBias: mean } = this.settings;
    const edgeBias = edgeBiasAt((this.index % cases) / cases, mean);
    this.hash = undefined;
    this.isGrown = this.enumerator === undefined && this.dice.chance(this.grownShare());
    this.source = this.isGrown ? this.grown() : this.freshSource(edgeBias);
    this.source.recorder.decider = this.enumerator;
    return this.source;
  }

  private grownShare(): number {
    if (this.pool.isEmpty || this.allowance <= 0 || this.settings.edgeBias >= 1) return 0;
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
    return this.dice.chance(gathered) ? fresh.nextWithEdges(gathered) : fresh.nextInTurn();
  }

  private grown(): Source {
    const { dice, guides } = this;
    const options = { dictionary: guides.dictionary };
    const traits = randomTraits(
      dice,
      dice.chance(Number(process.env.X_TINY ?? 0.6)) ? TINY : dice.pick(MIXTURES),
      0,
    );
    const workbench = new Source(dice.random, traits, new Recorder(FRESH), options);
    return new Source(
      seededRandom(dice.random.next(), 0),
      traits,
      new Recorder(this.pool.grow(workbench), FRESH),
      options,
    );
  }

  /** Whether the latest case, whose arguments have been drawn, should be passed over for a new one. */
  isRepeat(): boolean {
    const { recorder, tally } = this.source;
    this.hash = hashOf(recorder.roots);
    if (this.enumerator) return !tally.isUnrepeatable && this.enumerator.isRepeat(recorder.roots);
    const hasPassed = this.passing.has(this.hash);
    const mayPassOver = this.isGrown || (this.prefersNew && !tally.followedWeights);
    const tries = this.refused > 0 ? TRIES.grown : tally.tookEdge ? TRIES.edge : TRIES.ordinary;
    if (!mayPassOver || tally.isUnrepeatable || this.repeats >= tries) return false;
    if (!hasPassed && !this.rejected.has(this.hash)) return false;
    if (hasPassed && !this.isGrown) this.passedOver++;
    return true;
  }

  /** Hears what became of the latest case. `score` is its `target`. */
  observe(result: "passed" | "rejected" | "repeat", score?: number): void {
    const { recorder, tally } = this.source;
    this.repeats = result === "repeat" ? this.repeats + 1 : 0;
    if (result !== "repeat") this.index++;
    if (!this.isGrown && result !== "repeat") {
      this.judged += tally.judged || 1;
      this.refused += tally.refused || Number(result === "rejected");
    }
    // What the property drew as it ran is part of the case too.
    const hash = tally.isLate || this.hash === undefined ? hashOf(recorder.roots) : this.hash;
    if (result === "passed") this.keep(hash, score);
    if (result === "rejected" && this.hash !== undefined) this.rejected.add(hash);
    if (result === "rejected" && this.isGrown) this.allowance--;
    if (this.enumerator?.abandoned) this.enumerator = undefined;
    if (this.enumerator) this.exhausted = !this.enumerator.advance();
  }

  private keep(hash: number, score: number | undefined): void {
    const { recorder, tally } = this.source;
    if (tally.isUnrepeatable) this.unrepeatable++;
    else if (!this.passing.add(hash)) return;
    if (score !== undefined) this.pool.target(rootOf(recorder.roots), score, this.dice);
    if (this.refused > 0) this.pool.accept(rootOf(recorder.roots), this.dice);
  }
}
