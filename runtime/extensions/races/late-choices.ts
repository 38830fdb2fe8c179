import { combine } from "../../choices/hash.js";
import type { Source } from "../../choices/source.js";
import { FRESH, type Plan, planOf, type Span } from "../../choices/span.js";
import { BaseStrategy, inputsOf } from "../../choices/strategy.js";
import { Timeline, timelineSlot } from "./timeline.js";
import { Made } from "../../values/made.js";
import type { Integers } from "../../strategies/numbers/integers.js";

/** Draws the next choice from `leaf`. If the plan leaves that choice to chance, `propose` may supply it. */
export type Choose = (leaf: Integers, propose?: (source: Source) => number | undefined) => number;

const timelines = new WeakMap<object, Timeline>();

/**
 * A strategy whose value makes choices while the property runs, as a scheduler does. Those choices become the children
 * of the strategy's span.
 */
export abstract class LateChoices<T extends object> extends BaseStrategy<T> {
  // The number of possible values is unknown in advance. Instead, each choice reports how many options it has to
  // `decider.widen`, at the time that it is made.
  override count = 1;
  override isOpen = true;
  override hasLateItems = true;

  constructor(private readonly name: "Scheduler" | "Clock") {
    super();
  }

  protected abstract make(source: Source, timeline: Timeline, choose: Choose): T;

  generate(source: Source): T {
    const plan = source.takePlan();
    const span = source.add(this);
    if (source.recording?.sharesKept && timelines.has(plan?.kept as object))
      return ((span as Span).kept = plan?.kept) as T;
    const { tally } = source;
    const choices = source.fork(plan);
    const decider = (choices.tree.decider = source.recording?.decider);
    const timeline = (timelineSlot(source).timeline ??= new Timeline(() => tally.isShrinking));
    if (timeline.owner === undefined || this.name === "Scheduler") timeline.owner = this;
    tally.isLate = true;
    const value = this.make(source, timeline, (leaf, propose) => {
      decider?.widen(leaf.count);
      const proposal = choices.upcoming() === FRESH ? propose?.(choices) : undefined;
      if (proposal !== undefined) choices.tree.improvise((choices.takePlan(), planOf(proposal)));
      const choice = leaf.generate(choices);
      choices.tree.latest().kept = timeline.call;
      tally.hash = combine(tally.hash, choice + 1);
      return choice;
    });
    timelines.set(value, timeline);
    if (span) Object.assign(span, { children: choices.tree.roots, kept: value });
    return value;
  }

  stored({ children, kept }: Span): unknown {
    const { name } = this;
    return new Made(
      name,
      children.map(({ choice }) => choice),
      () => {
        const timeline = timelines.get(kept as object) as Timeline;
        if (timeline.owner !== this) return `${name} { /* its steps are among the scheduler's */ }`;
        const { lines } = timeline;
        if (lines.length === 0)
          return `${name} { /* ${name === "Clock" ? "no time passed" : "no wrapped call"} */ }`;
        return `${name} {\n${lines.map((line) => `  ${line}\n`).join("")}}`;
      },
    );
  }

  fit(value: unknown): Plan {
    return { children: inputsOf(value, this.name).map((choice) => planOf(Number(choice))) };
  }
}
