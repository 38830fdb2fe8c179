import type { Random } from "../types/random.js";
import { NO_LITERALS, type Dictionary } from "./dictionary.js";
import { nearCopy } from "./edits.js";
import { History } from "./history.js";
import { MIXTURES, UNIFORM, type Distribution } from "./mixtures.js";
import { Dice, seededRandom } from "./random.js";
import { Recorder } from "./recorder.js";
import { asRejection, Rejection } from "./rejection.js";
import { FRESH, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";
import { Extreme, NEUTRAL, randomTraits, type Traits } from "./traits.js";

/** The size budget of one argument, roughly in leaves. */
export const BUDGET = 400;
/** Tries in a row at a value that a filter or a constructor takes. */
const TRIES = 50;
/** Past so many refusals in a case, a retry does not get its budget back, so that nested retries come to an end. */
const REFUNDED_REFUSALS = 500;

/** How far each list of values that are taken in turn has got. */
export type Turns = Map<readonly unknown[], number>;

/** What the search needs to know of a case's draws, beside their choices. */
export class Tally {
  /** Some value was an edge. */
  tookEdge = false;
  /** Some choice had odds that the user set, which passing over repeats would bend. */
  followedWeights = false;
  /** Some value does not follow from the choices, so equal choices are no repeat. */
  isUnrepeatable = false;
  /** Choices were made while the property ran. */
  isLate = false;
  /** The values that filters and constructors saw, and those that they refused. */
  judged = 0;
  refused = 0;
}

export interface SourceOptions {
  dictionary?: Dictionary;
  /** Shared with earlier cases. Without it, each list starts anywhere. */
  turns?: Turns | undefined;
  /** The arm or the non-empty list that a strategy must take when it is next drawn. */
  route?: Map<BaseStrategy<unknown>, number> | undefined;
}

/** Where strategies get their choices during one case: from a plan, or else by chance, as the case's traits favour. */
export class Source extends Dice {
  readonly history = new History();
  readonly tally = new Tally();
  readonly dictionary: Dictionary;
  /** What is left of the argument's size budget. */
  budget = BUDGET;
  private ownTurns: Turns | undefined = undefined;

  constructor(
    random: Random,
    private favoured: Traits,
    readonly recorder: Recorder,
    private readonly options: SourceOptions = {},
  ) {
    super(random);
    this.dictionary = options.dictionary ?? NO_LITERALS;
  }

  /** For case `index` of the run with `seed`. `extreme` overrides that trait. */
  static fresh(
    seed: number,
    index: number,
    edgeChance: number,
    options?: SourceOptions,
    extreme?: Extreme,
  ): Source {
    const dice = new Dice(seededRandom(seed, index));
    const traits = randomTraits(dice, MIXTURES[((index + seed) >>> 0) % MIXTURES.length], edgeChance);
    return new Source(
      dice.random,
      extreme === undefined ? traits : { ...traits, extreme },
      new Recorder(FRESH),
      options,
    );
  }

  /** One that follows `children`, a plan for each value drawn. Whatever those leave out is simplest. */
  static following(children: readonly Plan[]): Source {
    return new Source(seededRandom(0, 0), NEUTRAL, new Recorder({ children }));
  }

  /** An independent source with the same traits, whose spans are no part of this one's tree. */
  fork(plan: Plan, traits = this.traits): Source {
    const recorder = new Recorder(plan, this.recorder.unplanned);
    return new Source(seededRandom(this.random.next(), 0), traits, recorder, { dictionary: this.dictionary });
  }

  get traits(): Traits {
    return this.favoured;
  }

  /** Draws from `strategy` with other traits. */
  drawWith<T>(traits: Traits, strategy: BaseStrategy<T>): T {
    const usual = this.favoured;
    this.favoured = traits;
    const value = strategy.generate(this);
    this.favoured = usual;
    return value;
  }

  wantsEdge(): boolean {
    const wants = this.chance(this.traits.edgeChance);
    this.tally.tookEdge ||= wants;
    return wants;
  }

  /** One of `edges`, of which the first is the least value and the second the greatest. */
  pickEdge<T>(edges: readonly T[]): T {
    const { extreme } = this.traits;
    if (extreme === Extreme.Any) return this.pick(edges);
    return edges[extreme === Extreme.Either ? this.below(2) : extreme === Extreme.Least ? 0 : 1];
  }

  distribution(): Distribution {
    return this.pick(this.traits.mixture.distributions);
  }

  /** The next of `items`, so that a run misses none by chance. */
  inTurn<T>(items: readonly T[]): T {
    const shared = this.options.turns;
    const turns = shared ?? (this.ownTurns ??= new Map());
    const turn = turns.get(items) ?? (shared ? 0 : this.below(items.length));
    turns.set(items, turn + 1);
    return items[turn % items.length];
  }

  /** The arm that the case's route asks of `strategy`. It asks only once. */
  routedArm(strategy: BaseStrategy<unknown>): number | undefined {
    const arm = this.options.route?.get(strategy);
    this.options.route?.delete(strategy);
    return arm;
  }

  /** Opens the span of a strategy that has parts, and gives the plan for it. */
  open(strategy: BaseStrategy<unknown>): Plan {
    const plan = this.recorder.takePlan();
    const mayCopy = plan === FRESH && this.traits.mixture.copyChance > 0 && !this.recorder.decider;
    return this.recorder.open(strategy, mayCopy ? nearCopy(strategy, this) : plan);
  }

  close(choice?: number): Span {
    return this.recorder.close(choice, this.traits.mixture.copyChance > 0);
  }

  /** A value of `strategy` that `judge` takes, as `judge` returns it. A refused one is drawn again. */
  drawAccepted<T, U>(strategy: BaseStrategy<T>, judge: (value: T) => U | Rejection): U {
    const { recorder, tally, budget } = this;
    // Choices that were asked for by name are refused, not swapped for others.
    const tries = recorder.mayRedraw() ? TRIES : 1;
    let result = judge(strategy.generate(this));
    for (let tried = 1; tally.judged++, Rejection.is(result); tried++) {
      recorder.discard();
      if (++tally.refused < REFUNDED_REFUSALS) this.budget = budget;
      if (tried === tries) throw result;
      result = judge(this.redraw(strategy, this.pick(MIXTURES)));
    }
    return result;
  }

  /** Draws anew without the case's traits, for a retry that those would fail again. */
  redraw<T>(strategy: BaseStrategy<T>, mixture = UNIFORM): T {
    this.recorder.improvise(FRESH);
    return this.drawWith({ ...NEUTRAL, mixture }, strategy);
  }
}

/** Makes the value of `plan` anew. Generated functions are shared, since what they return is not yet known. */
export function remake<T>(strategy: BaseStrategy<T>, plan: Plan): { value: T; span: Span } {
  const source = Source.following([plan]);
  source.recorder.sharesKept = true;
  return { value: strategy.generate(source), span: source.recorder.latest() };
}

/** A value of each strategy, with a size budget for each. */
export function drawArguments(
  strategies: readonly BaseStrategy<unknown>[],
  source: Source,
): unknown[] | Rejection {
  const values: unknown[] = [];
  try {
    for (const strategy of strategies) {
      source.budget = BUDGET;
      values.push(strategy.generate(source));
    }
  } catch (thrown) {
    return asRejection(thrown);
  }
  return values;
}
