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

/** The most attempts in a row to draw a value that a filter or a constructor accepts. */
const TRIES = 50;
/** A retry regains the refused value's size budget until a case has this many refusals. That ends nested retries. */
const REFUNDED_REFUSALS = 500;

/** Sentinels that are hashed for a span's start, its end, and a constant. A real choice is unlikely to equal one. */
const OPENED = 0x3c6ef372;
const CLOSED = 0x1b873593;
const CONSTANT = 0x5bd1e995;

/** Plans a value of `strategy` that resembles an earlier one in the case. Returns `FRESH` if there is none to copy. */
export type Copier = (strategy: BaseStrategy<unknown>, source: Source) => Plan;

/** A checkpoint in a case, to roll back to when a drawn value is discarded. */
export interface Mark {
  readonly hash: number;
  /** The result of `Ties.mark`, or 0 if the case has no ties. */
  readonly ties: number;
}

/** Draws several values that are tied to each other, such as a list of members and a `Ref` to one of them. */
export interface JointDraw {
  /** Returns the values. If `areArguments` is true, each gets its own size budget instead of sharing one. */
  draw(source: Source, areArguments: boolean): unknown[];
}

/** Where strategies get their choices during one case: from a plan, or else as the proposer chooses them. */
export class Source extends Proposer {
  tally = new Tally();
  /** Without a copier, no value is made as a near-copy of (a slightly edited) earlier one. */
  copier: Copier | undefined = undefined;
  /** Set while values that are tied to each other are drawn. */
  ties: Ties | undefined = undefined;
  /** Data that extensions keep for the whole run. It is `undefined` when a value is only remade, to print or fit it. */
  run: State | undefined = undefined;
  private caseState: State | undefined = undefined;

  /** `recorder` is optional, since most cases pass and a tree costs several times as much as the values. */
  constructor(private recorder: Recorder | undefined) {
    super();
  }

  /** Resets the source for case `index` of `seed`. A run reuses one source for all the cases that need no tree. */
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

  /** A source that follows `children`, one plan for each value drawn. Any unplanned choice takes its simplest value. */
  static following(children: readonly Plan[]): Source {
    return new Source(new Recorder({ children })).reseed(0, 0);
  }

  /** An independent source that follows `plan`, by default with the same profile. It records a separate tree. */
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

  /** Data that extensions keep for this case. The forks of this source share it. */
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

  /** Runs `draw` with a recorder, for a value that needs its span later. If the case has none, one is lent to it. */
  recorded<T>(draw: () => T): T {
    if (this.recorder) return draw();
    this.recorder = new Recorder(FRESH);
    try {
      return draw();
    } finally {
      this.recorder = undefined;
    }
  }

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

  /** Consumes the next plan, for a strategy that has no parts. The strategy must then call `add`. */
  takePlan(): Plan {
    return this.recorder ? this.recorder.takePlan() : FRESH;
  }

  /** The decider's pick among `count` options, or `undefined` unless the run is enumerating every case. */
  decide(count: number): number | undefined {
    return this.recorder?.decider?.decide(count);
  }

  add(strategy: BaseStrategy<unknown>, choice?: Choice): Span | undefined {
    const { tally } = this;
    // Constants are hashed too. Otherwise `[null]` and `[null, null]` would count as the same case.
    tally.hash = choice === undefined ? (tally.hash + CONSTANT) | 0 : hashChoice(tally.hash, choice);
    return this.recorder?.add(strategy, choice);
  }

  /** Opens the span of a strategy that has parts, and returns its plan, which `copier` may base on an earlier span. */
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

  /** Discards the `count` unused values drawn since `mark`. Returns their spans if the case is recorded. */
  discard(mark: Mark, count = 1): Span[] | undefined {
    this.tally.hash = mark.hash;
    this.ties?.undoSince(mark.ties);
    return this.recorder?.discard(count);
  }

  /** Draws from `strategy` until `judge` accepts a value, and returns `judge`'s result. Throws its last rejection. */
  drawAccepted<T, U>(strategy: BaseStrategy<T>, judge: (value: T) => U | Rejection): U {
    const { tally, budget } = this;
    const mark = this.mark();
    // If a plan or the enumeration dictates the value, try only once: a retry would swap in a different value.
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

  /** Draws a fresh value for a retry. It uses `preset`, since the case's own profile would lead to the same refusal. */
  redraw<T>(strategy: BaseStrategy<T>, preset = NEUTRAL): T {
    this.recorder?.improvise(FRESH);
    return this.drawWith(preset, strategy);
  }
}

/** Rebuilds the value of `plan`. A generated function is reused, since it picks its results only when called. */
export function remake<T>(
  strategy: BaseStrategy<T>,
  plan: Plan,
  source = Source.following([plan]),
): { value: T; span: Span } {
  source.tree.sharesKept = true;
  return { value: strategy.generate(source), span: source.tree.latest() };
}

/** Draws a value for each of `fields`, in `order` and following `plans`. The result is in the order of `fields`. */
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
  /** Draws the parameters together. It is `undefined` unless their values are tied to each other, as by a `Ref`. */
  readonly joint: JointDraw | undefined;
}

/** Draws a value for each parameter, each with its own size budget. Returns a rejection if a strategy throws. */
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
