import { FRESH, type Choice, type Plan, type Span } from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** Makes the decisions that would otherwise be random, so that a run can enumerate every combination. */
export interface Decider {
  /** One of `count` options, or `undefined` to leave it to chance. */
  decide(count: number): number | undefined;
  /** Called when a strategy with `count` values is drawn in addition to the parameters, as by `draw` or `flatMap`. */
  widen(count: number): void;
}

const NO_CHILDREN: Span[] = [];

/** A span that has been opened and not yet closed. */
interface Frame {
  /** `span` and `parent` are both `undefined` at the top level. */
  readonly span: Span | undefined;
  readonly parent: Frame | undefined;
  readonly children: Span[];
  readonly plan: Plan;
  /** How many of the plan's children have been taken. */
  cursor: number;
  /** The position of the field being drawn. It is set only while fields are drawn out of their declared order. */
  position?: number | undefined;
}

/** A value that a filter, a constructor or a Standard Schema refused, with the field that it was drawn for. */
export interface Refused {
  span: Span;
  /** The nearest enclosing object or tuple, or `undefined` if there is none and `position` is that of an argument. */
  holder: BaseStrategy<unknown> | undefined;
  position: number;
}

/** Builds the tree of spans while strategies draw, and tells each one the plan that it has to follow. */
export class Recorder {
  /** The spans of the values drawn at the top level. */
  readonly roots: Span[] = [];
  decider: Decider | undefined = undefined;
  /** If true, strategies reuse the `kept` value of a plan, such as a generated function, and make no new one. */
  sharesKept = false;
  readonly refused: Refused[] = [];
  private top: Frame;
  private closed: Map<BaseStrategy<unknown>, Span[]> | undefined = undefined;
  private improvised: { plan: Plan } | undefined = undefined;

  constructor(
    private readonly plan: Plan,
    /** The plan for draws that go past the end of their parent's plan. */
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

  /** Whether a draw threw and left spans open. Those spans have no choice, and lack some of their children. */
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

  /** Makes the next span follow `plan`. The plan that it would have followed goes to the span after it. */
  improvise(plan: Plan): void {
    this.improvised = { plan };
  }

  /** Whether the next span may be drawn again if refused, because no plan or enumeration fixes its value. */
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

  /** The finished spans of `strategy` in this case, oldest first, which a later value may copy. */
  closedBy(strategy: BaseStrategy<unknown>): readonly Span[] | undefined {
    return this.closed?.get(strategy);
  }

  /** The position of the child of `frame` that is, or contains, the next span. */
  private positionIn(frame: Frame): number {
    return frame.position ?? frame.children.length - (frame === this.top ? 0 : 1);
  }

  /** Makes the next span follow `plan`, as the field at `position`. `reorder` later moves it to that position. */
  drawField(position: number, plan: Plan): void {
    this.top.position = position;
    this.improvise(plan);
  }

  /** Puts the latest spans back in field order. `positions` lists their fields in the order of drawing. */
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

  /** The name of the nearest field or parameter that contains the next span. */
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
