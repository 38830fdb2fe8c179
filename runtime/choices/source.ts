import { NEUTRAL, presetAt, rollProfile, type Profile } from "../propose/profile.js";
import { Proposer } from "../propose/proposer.js";
import { combine, hashChoice } from "./hash.js";
import { State } from "./state.js";
import type { Ties } from "./ties.js";
import { Recorder } from "./recorder.js";
import { asRejection, Rejection } from "./rejection.js";
import { FRESH, type Choice, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";
import { Tally } from "./tally.js";

/** Tries in a row at a value that a filter or a constructor takes. */
const TRIES = 50;
/** Past so many refusals in a case, a retry does not get its budget back, so that nested retries come to an end. */
const REFUNDED_REFUSALS = 500;

/** What a span's two ends and a constant add to the hash. No likely choice has these values. */
const OPENED = 0x3c6ef372;
const CLOSED = 0x1b873593;
const CONSTANT = 0x5bd1e995;

/** Plans a value of `strategy` that resembles an earlier value in the same case. Returns `FRESH` if it has none to copy. */
export type Copier = (strategy: BaseStrategy<unknown>, source: Source) => Plan;

/** A moment of a case, to go back to when a value is not used. */
export interface Mark {
  readonly hash: number;
  /** The mark of the ties, if there are any. */
  readonly ties: number;
}

/** Draws several values that are tied to each other. */
export interface JointDraw {
  /** Arguments each get a size budget of their own. */
  draw(source: Source, areArguments: boolean): unknown[];
}

/** Where strategies get their choices during one case: from a plan, or else as the proposer chooses them. */
export class Source extends Proposer {
  tally = new Tally();
  /** Without it, a case has no near-copies. */
  copier: Copier | undefined = undefined;
  /** Set while values that are tied to each other are drawn. */
  ties: Ties | undefined = undefined;
  /** What extensions keep for the run. A value that is only made again, to print it or to fit it, has none. */
  run: State | undefined = undefined;
  private caseState: State | undefined = undefined;

  /** Most cases pass and need no recorder, whose tree would cost several times as much as their values. */
  constructor(private recorder: Recorder | undefined) {
    super();
  }

  /** Starts case `index` of `seed`. One source serves all the cases of a run that need no tree. */
  restart(seed: number, index: number, preset: Profile, edgeChance: number): this {
    this.reseed(seed, index);
    this.profile = rollProfile(this, preset, edgeChance);
    this.tally = new Tally();
    this.caseState = undefined;
    this.tookEdge = false;
    this.history.clear();
    this.startValue();
    return this;
  }

  /** A recorded source for case `index` of `seed`, outside any run. */
  static fresh(seed: number, index: number, edgeChance: number): Source {
    return new Source(new Recorder(FRESH)).restart(seed, index, presetAt(seed, index), edgeChance);
  }

  /** A source that follows `children`, a plan for each value drawn. Whatever those leave out is simplest. */
  static following(children: readonly Plan[]): Source {
    return new Source(new Recorder({ children })).reseed(0, 0);
  }

  /** An independent source with the same profile, whose spans are no part of this one's tree. */
  fork(plan: Plan, profile = this.profile): Source {
    const fork = new Source(new Recorder(plan, this.recorder ? this.recorder.unplanned : FRESH));
    fork.profile = profile.route ? { ...profile, route: undefined } : profile;
    fork.dictionary = this.dictionary;
    fork.copier = this.copier;
    fork.run = this.run;
    fork.caseState = this.state;
    fork.isOrdinary = this.isOrdinary;
    return fork.reseed(this.next(), 0);
  }

  /** What extensions keep for the case. Its forks share it. */
  get state(): State {
    return (this.caseState ??= new State());
  }

  /** The tree so far, if the case is recorded. */
  get recording(): Recorder | undefined {
    return this.recorder;
  }

  /** The tree so far, for a caller that knows that the case is recorded. */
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

  /** Draws from `strategy` with another profile. */
  drawWith<T>(profile: Profile, strategy: BaseStrategy<T>): T {
    const usual = this.profile;
    this.profile = profile;
    try {
      return strategy.generate(this);
    } finally {
      this.profile = usual;
    }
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
    const { tally } = this;
    // A constant counts too, or two lists of one constant would be the same case whatever their lengths.
    tally.hash = choice === undefined ? (tally.hash + CONSTANT) | 0 : hashChoice(tally.hash, choice);
    return this.recorder?.add(strategy, choice);
  }

  /** Opens the span of a strategy that has parts, and gives the plan for it. That may be a near-copy. */
  open(strategy: BaseStrategy<unknown>): Plan {
    this.tally.hash = (this.tally.hash + OPENED) | 0;
    const { recorder } = this;
    if (recorder === undefined) return FRESH;
    const plan = recorder.takePlan();
    const mayCopy = plan === FRESH && this.profile.copyChance > 0 && !recorder.decider;
    return recorder.open(strategy, mayCopy && this.copier ? this.copier(strategy, this) : plan);
  }

  close(arm?: number): Span | undefined {
    this.tally.hash = combine(this.tally.hash, CLOSED + (arm ?? -1));
    return this.recorder?.close(arm, this.profile.copyChance > 0);
  }

  mark(): Mark {
    return { hash: this.tally.hash, ties: this.ties?.mark() ?? 0 };
  }

  /** Forgets the `count` values drawn since `mark`, which were not used. Returns their spans, if it has a tree. */
  discard(mark: Mark, count = 1): Span[] | undefined {
    this.tally.hash = mark.hash;
    this.ties?.undoSince(mark.ties);
    return this.recorder?.discard(count);
  }

  /** A value of `strategy` that `judge` takes, as `judge` returns it. A refused one is drawn again. */
  drawAccepted<T, U>(strategy: BaseStrategy<T>, judge: (value: T) => U | Rejection): U {
    const { tally, budget } = this;
    const mark = this.mark();
    // Choices that a plan or the enumeration settled are refused, not swapped for others.
    const tries = (this.recorder?.mayRedraw() ?? true) ? TRIES : 1;
    let result = judge(strategy.generate(this));
    for (let tried = 1; tally.judged++, Rejection.is(result); tried++) {
      const [span] = this.discard(mark) ?? [];
      if (span) this.tree.refuse(span);
      if (++tally.refused < REFUNDED_REFUSALS) this.budget = budget;
      if (tried === tries) throw result;
      result = judge(this.redraw(strategy, presetAt(0, this.next())));
    }
    return result;
  }

  /** Draws anew from `preset`, for a retry that the case's own profile would fail again. */
  redraw<T>(strategy: BaseStrategy<T>, preset = NEUTRAL): T {
    this.recorder?.improvise(FRESH);
    return this.drawWith(preset, strategy);
  }
}

/** Makes the value of `plan` anew. Generated functions are shared, since what they return is not yet known. */
export function remake<T>(
  strategy: BaseStrategy<T>,
  plan: Plan,
  source = Source.following([plan]),
): { value: T; span: Span } {
  source.tree.sharesKept = true;
  return { value: strategy.generate(source), span: source.tree.latest() };
}

/** A value of each of `fields`, drawn in `order` and following `plans`. */
export function drawInOrder(
  fields: readonly BaseStrategy<unknown>[],
  order: readonly number[],
  plans: readonly Plan[],
  source: Source,
  areArguments = false,
): unknown[] {
  const values: unknown[] = new Array(fields.length);
  for (const position of order) {
    if (areArguments) source.startValue();
    source.recording?.drawField(position, plans[position]);
    values[position] = fields[position].generate(source);
  }
  source.recording?.reorder(order);
  return values;
}

/** The strategies of a property's generated parameters. */
export interface Parameters {
  readonly strategies: readonly BaseStrategy<unknown>[];
  /** Absent unless their values are tied to each other. */
  readonly joint: JointDraw | undefined;
}

/** A value of each parameter, with a size budget for each. */
export function drawArguments({ strategies, joint }: Parameters, source: Source): unknown[] | Rejection {
  const values: unknown[] = new Array(strategies.length);
  try {
    if (joint) return joint.draw(source, true);
    for (let at = 0; at < strategies.length; at++) {
      source.startValue();
      values[at] = strategies[at].generate(source);
    }
  } catch (thrown) {
    return asRejection(thrown);
  }
  return values;
}
