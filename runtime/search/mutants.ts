import { Recorder } from "../choices/recorder.js";
import { Source } from "../choices/source.js";
import { bulkOf, FRESH, type Plan, type Span } from "../choices/span.js";
import { SIMPLE, type Profile } from "../propose/profile.js";
import type { Rng } from "../propose/random.js";
import { isOn } from "../propose/weights.js";
import { MAX_TESTED } from "../strategies/basic/sizes.js";
import type { Corpus } from "./corpus.js";
import type { Feedback } from "./feedback/feedback.js";
import type { Domain } from "./domain.js";
import type { Fields } from "./fields.js";
import type { Invariants } from "./mutators/invariants.js";
import { Parent } from "./mutators/mutator.js";
import { mutate } from "./mutators/table.js";
import type { Aim, Guidance } from "./guidance.js";

const MUTATION_COUNTS = [1, 1, 1, 1, 2, 2, 2, 3, 4];
/** The most attempts to make a mutant that passes the feedback's `isPromising`. */
const TRIES = 12;
/** When fuzzing, a parent is rerun to log the code's comparisons. This many mutants in a row share that cost. */
const MUTANTS_PER_LOG = 24;
/** A parent whose `bulkOf` exceeds this gets proportionally fewer mutants, or slow parents would take all the time. */
const USUAL_BULK = 100;
/** The most repairs in a row. One may not be enough: repairing a length breaks a checksum that covers it. */
const MOST_REPAIRS = 3;

const REPAIRS_INVARIANTS = isOn("repair: invariants");

const ODDS = {
  /** The chance that a mutant borrows parts from another case of the corpus, and not from its own parent. */
  donor: 0.4,
  /** When fuzzing, the chance of a random parent instead of the rarest, which may exit before an unexplored branch. */
  anyParent: 0.2,
  /** Once a precondition refuses a value, the chance that a mutant gets very simple parts, which are often valid. */
  simple: isOn("mutants: simple new parts") ? 0.8 : 0,
};

/** The parent that is being mutated for a feedback, and how many more mutants to make from it. */
interface Turn {
  readonly feedback: Feedback;
  readonly parent: Parent;
  left: number;
  /** Set once the parent has been rerun to log its comparisons, which happens only with `guidance`. */
  aim?: Aim;
}

export class Mutants {
  /** True if the latest case is an unchanged parent, rerun to log its comparisons. */
  isLogging = false;
  /** A corrected copy of the latest case, such as one with its checksum fixed, which should run next. */
  private repaired: Plan = undefined;
  private repairs = 0;
  private readonly turns = new Map<Feedback, Turn>();
  /** The `Turn` that produced the latest case, or `undefined` if that case did not come from this class. */
  private latest: Turn | undefined = undefined;
  /** The limit on a mutant's `bulkOf`. It matches the documented sizes of values, unless a corpus seed needs more. */
  mostBulk = MAX_TESTED;
  /** Rules seen in every accepted case, such as `size` being a length. Learnt once a precondition refuses a value. */
  invariants: Invariants | undefined = undefined;

  constructor(
    private readonly corpus: Corpus,
    private readonly fields: Fields,
    private readonly domain: Domain,
    private readonly rng: Rng,
    private readonly guidance: Guidance | undefined,
  ) {}

  private sourceFor(plan: Plan, preset: Profile): Source {
    const source = new Source(new Recorder(plan, FRESH));
    source.dictionary = this.domain.dictionary;
    return source.restart(this.rng.next(), 0, preset, 0);
  }

  nextRepair(): Source | undefined {
    const { repaired } = this;
    this.repaired = undefined;
    this.repairs = repaired ? this.repairs + 1 : 0;
    if (!repaired) this.latest = undefined;
    return repaired && this.sourceFor(repaired, SIMPLE);
  }

  /** A mutant of one of the cases of `feedback`. */
  next(feedback: Feedback): Source {
    const { rng, corpus } = this;
    const preset =
      this.invariants && rng.chance(ODDS.simple) ? SIMPLE : rng.pick(this.domain.presets.withoutCopies);
    let turn = this.turns.get(feedback);
    if (turn === undefined || turn.left-- <= 0) {
      const isAny = feedback === this.guidance && rng.chance(ODDS.anyParent);
      const parent = new Parent(isAny ? corpus.any(feedback, rng) : corpus.pick(feedback, rng), this.fields);
      const left =
        feedback === this.guidance ? MUTANTS_PER_LOG * Math.min(1, USUAL_BULK / bulkOf(parent.root)) : 0;
      this.turns.set(feedback, (turn = { feedback, parent, left }));
      this.isLogging = feedback === this.guidance;
    }
    this.latest = turn;
    return this.sourceFor(this.isLogging ? turn.parent.root : this.mutant(turn, preset), preset);
  }

  private mutant({ feedback, parent, aim }: Turn, preset: Profile): Span {
    const { rng, invariants } = this;
    const source = this.sourceFor(FRESH, preset);
    const donor = rng.chance(ODDS.donor) ? new Parent(this.corpus.any(feedback, rng), this.fields) : parent;
    // A mutation that is aimed at a logged comparison is applied alone, since a second one could easily undo it.
    const aimed = aim?.mutators.length && rng.coin() ? aim.mutators : undefined;
    let root: Span;
    let tries = 1 + rng.below(TRIES);
    do root = mutate({ source, parent, donor, aimed }, aimed ? 1 : rng.pick(MUTATION_COUNTS));
    while (--tries > 0 && feedback.isPromising?.(root) === false);
    const bulk = bulkOf(root);
    if (bulk > this.mostBulk && bulk > bulkOf(parent.root)) return parent.root;
    return invariants && REPAIRS_INVARIANTS ? invariants.repair(root, source) : root;
  }

  /** Called after the latest case has run. Studies the log of a parent, or prepares a repair of a mutant. */
  observe(root: Span | undefined): void {
    const { latest } = this;
    if (latest === undefined) return;
    if (this.isLogging) latest.aim = this.guidance?.study();
    else if (root && this.repairs < MOST_REPAIRS) this.repaired = latest.aim?.repair(root, this.rng);
    this.isLogging = false;
  }
}
