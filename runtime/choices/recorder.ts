import { toEdgeChance } from "./edge-bias.js";
import type { Leaf } from "./leaf.js";
import type { Source } from "./source.js";
import { FRESH, type Choice, type Plan, type Span, type Template } from "./span.js";
import type { BaseStrategy } from "./strategy.js";

/** Makes the decisions that would be random, in order to go through all of them. */
export interface Decider {
  /** One of `count` options, or `undefined` to leave it to chance. */
  decide(count: number): number | undefined;
  /** Hears of a strategy that is drawn beside the parameters. */
  widen(count: number): void;
}

const NO_CHILDREN: Span[] = [];
/** So many spans may be copied beyond the budget. */
const SMALL_COPY = 32;

interface Frame {
  /** Absent at the top level. */
  readonly span: Span | undefined;
  readonly children: Span[];
  readonly plan: Plan;
  cursor: number;
  /** The count of spans when it was opened, and once it is closed, the count of its own. */
  size: number;
}

/** Builds the tree of spans while strategies draw, and tells each one the plan that it has to follow. */
export class Recorder {
  /** The spans of the values drawn at the top level. */
  readonly roots: Span[] = [];
  decider: Decider | undefined = undefined;
  /** Generated functions are taken from the template, not made again. */
  sharing = false;
  /** The plan of the span that was opened last. */
  plan: Plan = undefined;
  private readonly frames: Frame[];
  private top: Frame;
  private finished: Map<BaseStrategy<unknown>, Frame[]> | undefined = undefined;
  private spans = 0;
  private override: { plan: Plan } | undefined = undefined;

  constructor(
    private readonly source: Source,
    plan: Plan,
  ) {
    this.top = { span: undefined, children: this.roots, plan, cursor: 0, size: 0 };
    this.frames = [this.top];
  }

  /** The plan that the next span will get. */
  upcoming(): Plan {
    if (this.override) return this.override.plan;
    const { plan, cursor } = this.top;
    return plan === FRESH ? FRESH : plan?.children[cursor];
  }

  /** Gives the next span `plan`, and leaves the template's own for the one after it. */
  improvise(plan: Plan): void {
    this.override = { plan };
  }

  private takePlan(): Plan {
    const plan = this.upcoming();
    if (this.override) this.override = undefined;
    else this.top.cursor++;
    return plan;
  }

  /** Adds a span that has no children. */
  private add(strategy: BaseStrategy<unknown>, choice?: Choice): Span {
    const span: Span = { strategy, choice, children: NO_CHILDREN, kept: undefined };
    this.top.children.push(span);
    this.spans++;
    return span;
  }

  /** Adds the span of a strategy that makes no choice. */
  pass(strategy: BaseStrategy<unknown>): Span {
    this.plan = this.takePlan();
    return this.add(strategy);
  }

  /** Opens a span for `strategy`, to be closed by `leave`. */
  enter(strategy: BaseStrategy<unknown>): Span {
    let plan = this.takePlan();
    if (plan === FRESH && strategy.echoes && this.source.mood.echo > 0) plan = this.echo(strategy);
    const span = this.add(strategy);
    this.frames.push(
      (this.top = { span, children: (span.children = []), plan, cursor: 0, size: this.spans - 1 }),
    );
    this.plan = plan;
    return span;
  }

  leave(): void {
    const frame = this.frames.pop() as Frame;
    this.top = this.frames[this.frames.length - 1];
    const { strategy, children } = frame.span as Span;
    if (this.source.mood.echo === 0 || !strategy.echoes || children.length === 0) return;
    frame.size = this.spans - frame.size;
    const earlier = (this.finished ??= new Map()).get(strategy);
    if (earlier) earlier.push(frame);
    else this.finished.set(strategy, [frame]);
  }

  /** Sometimes an earlier span of the same strategy, which repeats a whole subtree. */
  private echo(strategy: BaseStrategy<unknown>): Template {
    const { source } = this;
    const earlier = this.finished?.get(strategy);
    if (earlier === undefined || source.fuel <= 0 || !source.chance(source.mood.echo)) return FRESH;
    // The latest is the sibling just before, where a whole subtree is being repeated.
    const frame = source.chance(0.5) ? earlier[earlier.length - 1] : source.pick(earlier);
    // Copies of copies would double a recursive value at each level.
    if (strategy.unbounded && frame.size > source.fuel + SMALL_COPY) return FRESH;
    const span = frame.span as Span;
    source.fuel -= frame.size;
    // Half the copies differ in one part, as two records with the same id do.
    if (source.mood.echo === 1 || source.chance(0.5)) return span;
    // A list may come back in another order.
    if (strategy.reorders && source.chance(0.5))
      return {
        children: source.chance(0.5)
          ? [...span.children].reverse()
          : [...span.children.slice(1), span.children[0]],
      };
    const changed = source.below(span.children.length);
    return { children: span.children.map((child, at) => (at === changed ? FRESH : child)) };
  }

  /** A constant that the code tests this field or parameter against, in a case that quotes and is not all edges. */
  private tested<T extends Choice>(leaf: Leaf<T>): T | undefined {
    const { source, frames } = this;
    const { literals } = source;
    if (!source.mood.quotes || literals?.tested === undefined || source.edgeChance >= toEdgeChance(1))
      return undefined;
    for (let depth = frames.length - 1, open = 0; depth >= 0; depth--, open = 1) {
      const { span, children } = frames[depth];
      const name = (span ? span.strategy.names : literals.parameters)?.[children.length - open];
      if (typeof name === "string") return literals.testedFor(source, name, leaf);
    }
    return undefined;
  }

  leaf<T extends Choice>(leaf: Leaf<T>): T {
    const plan = this.takePlan();
    let value: T;
    if (plan === FRESH) {
      const decided = this.decider?.decide(leaf.count);
      value = decided === undefined ? (this.tested(leaf) ?? leaf.random(this.source)) : leaf.at(decided);
    } else {
      value = plan?.choice === undefined ? leaf.simplest() : leaf.nearest(plan.choice);
    }
    this.add(leaf, value);
    return value;
  }

  /** The span that was finished last at this level. */
  latest(): Span {
    const { children } = this.top;
    return children[children.length - 1];
  }

  /** Forgets `latest()`, whose value was not used. */
  discard(): void {
    this.top.children.pop();
  }

  /** Forgets the unfinished spans of a top-level draw that threw. */
  unwind(): void {
    if (this.frames.length > 1) this.roots.pop();
    this.frames.length = 1;
    this.top = this.frames[0];
  }
}
