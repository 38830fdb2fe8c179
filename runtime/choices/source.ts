import { NO_LITERALS, type Dictionary } from "./dictionary.js";
import { nearCopy } from "./edits.js";
import { combine, hashChoice } from "./hash.js";
import { History } from "./history.js";
import { Distribution, mixtureAt, SLOTS, UNIFORM, type Mixture } from "./mixtures.js";
import { Dice } from "./random.js";
import { Recorder } from "./recorder.js";
import { asRejection, Rejection } from "./rejection.js";
import { FRESH, type Choice, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";
import { Extreme, NEUTRAL, rollTraits, type Traits } from "./traits.js";

/** The size budget of one argument, roughly in leaves. */
export const BUDGET = 400;
/** Tries in a row at a value that a filter or a constructor takes. */
const TRIES = 50;
/** Past so many refusals in a case, a retry does not get its budget back, so that nested retries come to an end. */
const REFUNDED_REFUSALS = 500;

/** What a span's two ends add to the hash. No likely choice has these values. */
const OPENED = 0x3c6ef372;
const CLOSED = 0x1b873593;

/** How far each list of values that are taken in turn has got. */
export type Turns = Map<readonly unknown[], { next: number }>;

/** What the search needs to know of a case's draws, beside their choices. */
export class Tally {
  /** Equal for cases with equal choices. */
  hash = 0x2545f491;
  /** Some value was an edge. */
  tookEdge = false;
  /** Some choice had odds that the user set, which passing over repeats would bend. */
  followedWeights = false;
  /** Some value does not follow from the choices, so equal choices are no repeat. */
  isUnrepeatable = false;
  /** Some value follows from its choices only after the cases before it, so another run could not make it. */
  needsHistory = false;
  /** Choices were made while the property ran. */
  isLate = false;
  /** The property is over, so no more are made. */
  hasEnded = false;
  /** The case is one of those that follow a failure. */
  isShrinking = false;
  /** What to tell the user if, in every case, some value goes unused as it has in this one. */
  unusedAdvice: string | undefined = undefined;
  /** The values that filters and constructors saw, and those that they refused. */
  judged = 0;
  refused = 0;
}

/** What leads a fresh case of a run. */
export interface Steering {
  /** Without it, what would be taken in turn is picked by chance. */
  readonly turns?: Turns;
  /** The arm or the non-empty list that a strategy must take when it is next drawn. */
  readonly route?: Map<BaseStrategy<unknown>, number>;
  readonly extreme?: Extreme;
}

export const UNSTEERED: Steering = {};

/** Where strategies get their choices during one case: from a plan, or else by chance, as the case's traits favour. */
export class Source extends Dice {
  readonly history = new History();
  tally = new Tally();
  /** What is left of the argument's size budget. */
  budget = BUDGET;
  private steering = UNSTEERED;

  constructor(
    private favoured: Traits,
    /** Most cases pass and need no tree, which would cost several times as much as their values. */
    private recorder: Recorder | undefined,
    readonly dictionary = NO_LITERALS,
  ) {
    super();
  }

  /** One that has no case yet. `restart` gives it one. */
  static idle(recorder?: Recorder, dictionary?: Dictionary): Source {
    return new Source({ ...NEUTRAL }, recorder, dictionary);
  }

  /** Starts case `index` of `seed`. One source serves all the cases of a run that need no tree. */
  restart(seed: number, index: number, mixture: Mixture, edgeChance: number, steering = UNSTEERED): this {
    this.reseed(seed, index);
    const traits = rollTraits(this, mixture, edgeChance, this.favoured);
    traits.extreme = steering.extreme ?? traits.extreme;
    this.steering = steering;
    this.tally = new Tally();
    this.history.clear();
    return this;
  }

  /** A recorded one for case `index` of `seed`, outside any run. */
  static fresh(seed: number, index: number, edgeChance: number): Source {
    return Source.idle(new Recorder(FRESH)).restart(
      seed,
      index,
      mixtureAt(seed, index, edgeChance < 1),
      edgeChance,
    );
  }

  /** One that follows `children`, a plan for each value drawn. Whatever those leave out is simplest. */
  static following(children: readonly Plan[]): Source {
    return new Source(NEUTRAL, new Recorder({ children })).reseed(0, 0);
  }

  /** An independent source with the same traits, whose spans are no part of this one's tree. */
  fork(plan: Plan, traits = this.traits): Source {
    const recorder = new Recorder(plan, this.recorder ? this.recorder.unplanned : FRESH);
    return new Source({ ...traits }, recorder, this.dictionary).reseed(this.next(), 0);
  }

  /** The tree so far, if the case is recorded. */
  get recording(): Recorder | undefined {
    return this.recorder;
  }

  /** The same, for those who know that it is. */
  get tree(): Recorder {
    return this.recorder as Recorder;
  }

  /** Runs `draw` with a tree, for a value that needs its own choices later. */
  recorded<T>(draw: () => T): T {
    if (this.recorder) return draw();
    this.recorder = new Recorder(FRESH);
    try {
      return draw();
    } finally {
      this.recorder = undefined;
    }
  }

  get traits(): Traits {
    return this.favoured;
  }

  /** Draws from `strategy` with other traits. */
  drawWith<T>(traits: Traits, strategy: BaseStrategy<T>): T {
    const usual = this.favoured;
    this.favoured = traits;
    try {
      return strategy.generate(this);
    } finally {
      this.favoured = usual;
    }
  }

  /** One of `edges`, of which the first is the least value and the second the greatest. */
  pickEdge<T>(edges: readonly T[]): T {
    const { extreme } = this.traits;
    if (extreme === Extreme.Any) return this.pick(edges);
    return edges[extreme === Extreme.Either ? this.below(2) : extreme === Extreme.Least ? 0 : 1];
  }

  /** Where the next value should come from. */
  distribution(): Distribution {
    const { edgeChance, mixture } = this.traits;
    // One roll serves both questions, which are asked of every value.
    const roll = this.next();
    if (roll >>> 8 >= edgeChance * 2 ** 24) return mixture.distributions[roll & (SLOTS - 1)];
    this.tally.tookEdge = true;
    return Distribution.Edge;
  }

  /** The next of `items`, so that a run misses none by chance. */
  inTurn<T>(items: readonly T[]): T {
    const { turns } = this.steering;
    if (turns === undefined) return this.pick(items);
    let turn = turns.get(items);
    if (turn === undefined) turns.set(items, (turn = { next: 0 }));
    if (turn.next === items.length) turn.next = 0;
    return items[turn.next++];
  }

  /** The arm that the case's route asks of `strategy`. It asks only once. */
  routedArm(strategy: BaseStrategy<unknown>): number | undefined {
    const arm = this.steering.route?.get(strategy);
    this.steering.route?.delete(strategy);
    return arm;
  }

  /** The plan that the next span will get. */
  upcoming(): Plan {
    return this.recorder ? this.recorder.upcoming() : FRESH;
  }

  /** The plan for a strategy that has no parts, which then calls `add`. */
  takePlan(): Plan {
    return this.recorder ? this.recorder.takePlan() : FRESH;
  }

  /** One of `count` options, in a case that goes through all of them. */
  decide(count: number): number | undefined {
    return this.recorder?.decider?.decide(count);
  }

  add(strategy: BaseStrategy<unknown>, choice?: Choice): Span | undefined {
    if (choice !== undefined) this.tally.hash = hashChoice(this.tally.hash, choice);
    return this.recorder?.add(strategy, choice);
  }

  /** Opens the span of a strategy that has parts, and gives the plan for it. That may be a near-copy. */
  open(strategy: BaseStrategy<unknown>): Plan {
    this.tally.hash = (this.tally.hash + OPENED) | 0;
    const { recorder } = this;
    if (recorder === undefined) return FRESH;
    const plan = recorder.takePlan();
    const mayCopy = plan === FRESH && this.traits.mixture.copyChance > 0 && !recorder.decider;
    return recorder.open(strategy, mayCopy ? nearCopy(strategy, this) : plan);
  }

  close(arm?: number): Span | undefined {
    this.tally.hash = combine(this.tally.hash, CLOSED + (arm ?? -1));
    return this.recorder?.close(arm, this.traits.mixture.copyChance > 0);
  }

  /** Forgets the latest value, which was not used. `hash` is the case's from before it. */
  discard(hash: number): void {
    this.tally.hash = hash;
    this.recorder?.discard();
  }

  /** A value of `strategy` that `judge` takes, as `judge` returns it. A refused one is drawn again. */
  drawAccepted<T, U>(strategy: BaseStrategy<T>, judge: (value: T) => U | Rejection): U {
    const { tally, budget } = this;
    const { hash } = tally;
    // Choices that a plan or the enumeration settled are refused, not swapped for others.
    const tries = (this.recorder?.mayRedraw() ?? true) ? TRIES : 1;
    let result = judge(strategy.generate(this));
    for (let tried = 1; tally.judged++, Rejection.is(result); tried++) {
      this.discard(hash);
      if (++tally.refused < REFUNDED_REFUSALS) this.budget = budget;
      if (tried === tries) throw result;
      result = judge(this.redraw(strategy, mixtureAt(0, this.next(), false)));
    }
    return result;
  }

  /** Draws anew without the case's traits, for a retry that those would fail again. */
  redraw<T>(strategy: BaseStrategy<T>, mixture = UNIFORM): T {
    this.recorder?.improvise(FRESH);
    return this.drawWith({ ...NEUTRAL, mixture }, strategy);
  }
}

/** Makes the value of `plan` anew. Generated functions are shared, since what they return is not yet known. */
export function remake<T>(strategy: BaseStrategy<T>, plan: Plan): { value: T; span: Span } {
  const source = Source.following([plan]);
  source.tree.sharesKept = true;
  return { value: strategy.generate(source), span: source.tree.latest() };
}

/** A value of each strategy, with a size budget for each. */
export function drawArguments(
  strategies: readonly BaseStrategy<unknown>[],
  source: Source,
): unknown[] | Rejection {
  const values: unknown[] = new Array(strategies.length);
  try {
    for (let at = 0; at < strategies.length; at++) {
      source.budget = BUDGET;
      values[at] = strategies[at].generate(source);
    }
  } catch (thrown) {
    return asRejection(thrown);
  }
  return values;
}
