import { Rejection } from "../../choices/rejection.js";
import { CallRecord, type Referents, withReferents } from "./references.js";
import { Misfit, type Fitting } from "../../choices/fitting.js";
import { REPEATING } from "../../propose/profile.js";
import { remake, Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { argumentsText, resultText, type Timeline, timelineSlot } from "../races/timeline.js";
import { isThenable, Made } from "../../values/made.js";
import { pathStep, print } from "../../values/print.js";
import { Constant } from "../../strategies/basic/constant.js";
import { Struct } from "../../strategies/basic/product.js";
import { unionOf } from "../../strategies/basic/union.js";
import { List } from "../../strategies/collections/list.js";

const LENGTHS = [2, 4, 8, 12, 16, 24, 32, 48, 64, 100];
const ODDS = {
  /** The chance that a sequence has the length of an ordinary list, and is not made longer. */
  short: 0.1,
  /** The chance that a sequence reuses argument values, since calls interact through shared arguments such as keys. */
  repeating: 0.6,
};

interface CallData {
  method: string;
  args: unknown[];
}

/** The most attempts to draw a call in which every reference has an earlier result to refer to. */
const TRIES = 20;

/** The record of one item of a sequence. With several methods, the item is a union and its child has the record. */
function recordOf(item: Span): CallRecord {
  return (item.kept ?? item.children[0].kept) as CallRecord;
}

/** Makes a call, and adds it and its result to the case's timeline. A result that is `target` itself is omitted. */
function traced(
  timeline: Timeline,
  span: Span,
  target: unknown,
  { method, args }: CallData,
  make: () => unknown,
): unknown {
  const number = ++timeline.calls;
  const text = timeline.text(() => `${number} ${method}${argumentsText(args)}`);
  const returned = (value: unknown): unknown => (
    timeline.add("return", () => text() + resultText(value)),
    value
  );
  const threw = (thrown: unknown): never => {
    timeline.add("throw", () => text() + resultText(thrown));
    throw thrown;
  };
  let ending = (): string => "";
  Object.assign(timeline, { call: span, showsResults: true });
  timeline.addLater("call", () => text() + ending());
  try {
    const result = make();
    // Chain only on a native promise. A subclass or a thenable may have members that `then` would lose.
    if (Object(result).constructor === Promise) return (result as Promise<unknown>).then(returned, threw);
    ending = result === target ? () => "" : timeline.text(() => resultText(result));
    return result;
  } catch (thrown) {
    return threw(thrown);
  }
}

/**
 * The strategy for a call of one method. A call's `on` method is not enumerable, so that the call compares and prints
 * as just `{ method, args }`.
 */
class MethodCall extends Wrapper<CallData, CallData> {
  constructor(
    private readonly method: string,
    args: BaseStrategy<unknown>,
  ) {
    super(new Struct<CallData>(["method", "args"], [new Constant(method), args]));
  }

  generate(source: Source): CallData {
    const record = new CallRecord(this.method, source.upcoming());
    const call = this.inner.generate(source);
    const span = (record.span = source.tree.latest());
    span.kept = record;
    const slot = timelineSlot(source);

    const on = (target: Record<string, unknown>): unknown => {
      const method = target?.[call.method];
      if (typeof method !== "function")
        throw new TypeError(
          `The target of \`on\` has no method \`${call.method}\`. To call only some, write \`Calls<T, "a" | "b">\`.`,
        );
      const referents: Referents = { earlier: [], target };
      const again = Source.following([span]);
      const { args } = withReferents(again, referents, () => remake(this.inner, span, again).value);
      if (referents.pending)
        return this.keeping(
          record,
          target,
          referents.pending.then(() => on(target)),
        );
      // Skip this call if an argument refers to an earlier call that threw or returned nothing.
      if (referents.isDangling) return undefined;
      const make = (): unknown => method.apply(target, args);
      const { timeline } = slot;
      return this.keeping(
        record,
        target,
        timeline && !timeline.isMuted
          ? traced(timeline, span, target, { method: call.method, args }, make)
          : make(),
      );
    };
    return Object.defineProperty(call, "on", { value: on });
  }

  private keeping(record: CallRecord, target: object, result: unknown): unknown {
    record.isAsync ||= isThenable(result);
    if (record.isUsed) record.keep(target, result);
    return result;
  }
}

/** The strategy for one call of any method. A call that needs a missing earlier result is redrawn or dropped. */
class Step extends Wrapper<CallData, CallData> {
  generate(source: Source): CallData {
    return this.inner.generate(source);
  }

  override generateMany(source: Source, count: number): CallData[] {
    const earlier: CallRecord[] = [];
    return Array.from({ length: count }, () => this.next(source, earlier)).flat();
  }

  private next(source: Source, earlier: CallRecord[]): CallData[] {
    const mark = source.mark();
    const tries = source.upcoming() === FRESH && !source.tree.decider ? TRIES : 1;
    for (let tried = 0; tried < tries; tried++) {
      const referents: Referents = { earlier };
      const call = withReferents(source, referents, () =>
        tried === 0
          ? this.inner.generate(source)
          : source.redraw(this.inner, { ...source.profile, swarm: 0, edgeChance: 0 }),
      );
      if (!referents.isDangling && !source.ties?.unmetSince(mark.ties)) {
        for (const record of referents.used ?? []) record.isUsed = true;
        earlier.push(recordOf(source.tree.latest()));
        return [call];
      }

      source.discard(mark);
    }
    return [];
  }
}

/** A list of calls. It is far longer than other lists, since state takes many steps to build up. */
class Sequence extends List<CallData> {
  protected override drawItems(source: Source, size: number): CallData[] {
    return this.item.generateMany(source, size);
  }

  override generate(source: Source): CallData[] {
    const calls = super.generate(source);
    if (calls.length < this.sizes.min)
      throw new Rejection("The search for calls that have results to refer to");
    return calls;
  }

  protected override randomSize(source: Source): number {
    const usual = super.randomSize(source);
    const { min, max } = this.sizes;
    const longest = Math.min(source.pick(LENGTHS), source.mostBudget / 4);
    return max !== Infinity || source.chance(ODDS.short)
      ? usual
      : Math.max(usual, min + longest - source.below(longest / 2));
  }
}

export class Calls extends Wrapper<CallData[], CallData[]> {
  constructor(
    methods: readonly { name: string; args: BaseStrategy<unknown> }[],
    size: { min: number; max: number },
  ) {
    super(new Sequence(new Step(unionOf(methods.map(({ name, args }) => new MethodCall(name, args)))), size));
  }

  generate(source: Source): CallData[] {
    if (source.upcoming() !== FRESH) return this.inner.generate(source);
    const { distributions, copyChance, copyEdits } = REPEATING;
    const repeating = { distributions, copyChance, copyEdits, order: 0, exactLiterals: false };
    // Always limit the sequence to a random subset of the methods (a swarm), since that builds up state fastest.
    const swarm = source.profile.swarm || Math.max(0, source.next());
    const profile = { ...source.profile, ...(source.chance(ODDS.repeating) && repeating), swarm };
    const { size } = source;
    source.size = source.mostBudget;
    // Record the tree, since `on` copies arguments by regenerating them from their choices.
    const calls = source.recorded(() => source.drawWith(profile, this.inner));
    source.size = size;
    return calls;
  }

  override stored(span: Span): unknown {
    const calls = this.inner.stored(span) as CallData[];
    const own = span.children.map(recordOf);
    const used = own.filter(({ isUsed }) => isUsed);
    const awaits = (): boolean => used.some(({ isAsync }) => isAsync);
    const statement = ({ method, args }: CallData, at: number): string => {
      const { name, isAsync } = own[at];
      return `  ${name && `const ${name} = `}${isAsync && awaits() ? "await " : ""}target${pathStep(method)}(${args.map((arg) => print(arg)).join(", ")});\n`;
    };
    return new Made("calls", calls, () => {
      used.forEach(
        (record, at) =>
          (record.name = String.fromCharCode(0x61 + (at % 26)) + (at < 26 ? "" : Math.floor(at / 26))),
      );
      const keyword = awaits() ? "async " : "";
      return calls.length === 0 ? "[]" : `${keyword}(target) => {\n${calls.map(statement).join("")}}`;
    });
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    if (value instanceof Made && value.maker !== "calls") throw new Misfit(value, "a list of calls");
    return this.inner.fit(value instanceof Made ? value.from : value, fitting);
  }
}
