import { FRESH, type Choice, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** Makes the decisions that would be random, in order to go through all of them. */
export interface Decider {
  /** One of `count` options, or `undefined` to leave it to chance. */
  decide(count: number): number | undefined;
  /** Hears of a strategy that is drawn beside the parameters. */
  widen(count: number): void;
}

const NO_CHILDREN: Span[] = [];

/** A span that is open. */
interface Frame {
  /** Absent at the top level, as `parent` is. */
  readonly span: Span | undefined;
  readonly parent: Frame | undefined;
  readonly children: Span[];
  readonly plan: Plan;
  /** How many of the plan's children have been taken. */
  cursor: number;
  /** The position of the field being drawn, where fields are drawn out of order. */
  position?: number | undefined;
}

/** A value that a filter, a constructor or a schema refused, with the field that it was for. */
export interface Refused {
  span: Span;
  /** The nearest object or tuple around it, unless it is an argument. */
  holder: BaseStrategy<unknown> | undefined;
  position: number;
}

/** Builds the tree of spans while strategies draw, and tells each one the plan that it has to follow. */
export class Recorder {
  /** The spans of the values drawn at the top level. */
  readonly roots: Span[] = [];
  decider: Decider | undefined = undefined;
  /** What a span kept, such as a generated function, is taken from the plan and not made again. */
  sharesKept = false;
  readonly refused: Refused[] = [];
  private top: Frame;
  private closed: Map<BaseStrategy<unknown>, Span[]> | undefined = undefined;
  private improvised: { plan: Plan } | undefined = undefined;

  constructor(
    private readonly plan: Plan,
    /** For the draws that go past the end of a plan. */
    readonly unplanned: Plan = plan === FRESH ? FRESH : undefined,
  ) {
    this.top = {
      span: undefined,
      parent: undefined,
      children: this.roots,
      plan,
      cursor: 0,
      position: undefined,
    };
  }

  /** A draw threw and left spans open, which have no choice and lack some of their children. */
  get isCutShort(): boolean {
    return this.top.parent !== undefined;
  }

  /** The plan that the next span will get. */
  upcoming(): Plan {
    if (this.improvised) return this.improvised.plan;
    const { plan, cursor } = this.top;
    if (plan === FRESH || plan === undefined) return plan;
    return cursor < plan.children.length ? plan.children[cursor] : this.unplanned;
  }

  takePlan(): Plan {
    const plan = this.upcoming();
    if (this.improvised) this.improvised = undefined;
    else this.top.cursor++;
    return plan;
  }

  /** Gives the next span `plan`, and leaves its own for the one after it. */
  improvise(plan: Plan): void {
    this.improvised = { plan };
  }

  /** Whether any value would do for the next span. */
  mayRedraw(): boolean {
    const plan = this.upcoming();
    return !this.decider && (this.plan === FRESH || plan === FRESH || plan === undefined);
  }

  /** Whether the next span follows given choices, such as the shrinker's, and is not left to chance. */
  isExact(): boolean {
    return this.unplanned === undefined && !this.mayRedraw();
  }

  /** Adds a span that has no children. */
  add(strategy: BaseStrategy<unknown>, choice?: Choice): Span {
    const span: Span = { strategy, choice, children: NO_CHILDREN, kept: undefined };
    this.top.children.push(span);
    return span;
  }

  open(strategy: BaseStrategy<unknown>, plan: Plan): Plan {
    const span = this.add(strategy);
    this.top = {
      span,
      parent: this.top,
      children: (span.children = []),
      plan,
      cursor: 0,
      position: undefined,
    };
    return plan;
  }

  close(choice: number | undefined, mayBeCopied: boolean): Span {
    const span = this.top.span as Span;
    this.top = this.top.parent as Frame;
    span.choice = choice;
    if (mayBeCopied) {
      const earlier = (this.closed ??= new Map()).get(span.strategy);
      if (earlier) earlier.push(span);
      else this.closed.set(span.strategy, [span]);
    }
    return span;
  }

  /** The spans of `strategy` that may be copied, oldest first. */
  closedBy(strategy: BaseStrategy<unknown>): readonly Span[] | undefined {
    return this.closed?.get(strategy);
  }

  /** The position in `frame` of the span that holds the next one, or is the next one. */
  private positionIn(frame: Frame): number {
    return frame.position ?? frame.children.length - (frame === this.top ? 0 : 1);
  }

  /** Has the next span follow `plan`, and be the field at `position`. `reorder` then puts it in its place. */
  drawField(position: number, plan: Plan): void {
    this.top.position = position;
    this.improvise(plan);
  }

  /** Sorts the latest spans, which were drawn as the fields at `positions`. */
  reorder(positions: readonly number[]): void {
    const { children } = this.top;
    const start = children.length - positions.length;
    children.slice(start).forEach((span, at) => (children[start + positions[at]] = span));
    this.top.position = undefined;
  }

  /** Notes that `span`, which has just been discarded, was refused. */
  refuse(span: Span): void {
    let frame = this.top;
    while (frame.parent && !frame.span?.strategy.isProduct) frame = frame.parent;
    this.refused.push({ span, holder: frame.span?.strategy, position: this.positionIn(frame) });
  }

  /** What the code calls the nearest field or parameter around the next span. */
  fieldName(parameters: readonly string[]): string | undefined {
    for (let frame: Frame | undefined = this.top; frame; frame = frame.parent) {
      const name = (frame.span ? frame.span.strategy.names : parameters)?.[this.positionIn(frame)];
      if (typeof name === "string") return name;
    }
    return undefined;
  }

  /** The span that was finished last at this level. */
  latest(): Span {
    const { children } = this.top;
    return children[children.length - 1];
  }

  /** Forgets the latest `count` spans at this level, whose values were not used, and returns them. */
  discard(count: number): Span[] {
    const { children } = this.top;
    return children.splice(children.length - count);
  }

  /** Forgets all but the first `count` roots, after a draw that threw. */
  truncate(count: number): void {
    while (this.top.parent) this.top = this.top.parent;
    this.roots.splice(count);
  }
}
