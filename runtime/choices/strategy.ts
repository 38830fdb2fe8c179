import type { SampleOptions, Strategy } from "../types/strategy.js";
import { checkCount, checkFunction, checkKeys, checkNumber } from "../values/arguments.js";
import { Made } from "../values/made.js";
import { print } from "../values/print.js";
import { placeOf } from "../values/stack.js";
import { DEFAULT_EDGE_BIAS, edgeBiasAt } from "./edge-bias.js";
import { Misfit, type Fitting } from "./fitting.js";
import { MOODS } from "./mixtures.js";
import { parseSeed } from "./random.js";
import { Recorder } from "./recorder.js";
import { Rejection } from "./rejection.js";
import { remake, Source } from "./source.js";
import { FRESH, type Plan, type Span } from "./span.js";

const FILTER_TRIES = 50;
const SAMPLE_TRIES = 1000;

/**
 * The inside of a `Strategy`. It turns choices into a value, and converts between choices and the stored form
 * of the value. It has no shrinking code. The strategies that its own methods return are in this file too.
 */
export abstract class BaseStrategy<T> implements Strategy<T> {
  /** At least the number of distinct values. */
  count = Infinity;
  /** The fewest leaves that a value needs. For a recursive strategy, it is known once `settle` has run. */
  cost = 1;
  /** It reaches a recursive strategy. */
  unbounded = false;
  /** It contains objects or lists. */
  nested = false;
  /** A case may repeat one of its values whole. */
  echoes = false;

  /** Its parts may come in any order. */
  reorders = false;
  /** What the code calls each of its parts, where they are fields or arguments. */
  names: readonly (string | symbol)[] | undefined = undefined;

  abstract generate(source: Source): T;

  generateMany(source: Source, count: number): T[] {
    const values: T[] = [];
    for (let drawn = 0; drawn < count; drawn++) values.push(this.generate(source));
    return values;
  }

  /** The value of `span` as plain data, with a `Made` for whatever has no literal form. */
  abstract stored(span: Span): unknown;

  /** The choices that make `value`, which is a stored form or a real value. Throws `Misfit`. */
  abstract fit(value: unknown, fitting: Fitting): Plan;

  /** The strategies that it draws from. */
  parts(): readonly BaseStrategy<unknown>[] {
    return [];
  }

  /** `cost`, from the present costs of the parts. */
  measure(): number {
    return this.parts().reduce((cost, part) => cost + part.cost, 0);
  }

  /** Takes on what follows from the parts. A subclass calls this once it has them. */
  protected inherit(count: number): void {
    const parts = this.parts();
    this.count = count;
    this.unbounded = parts.some((part) => part.unbounded);
    this.nested = parts.some((part) => part.nested || part.echoes);
    this.cost = this.measure();
  }

  map<U>(transform: (value: T) => U): BaseStrategy<U> {
    return new Mapped(this, checkFunction(transform, "The argument of `map`"));
  }

  filter<U extends T>(accept: (value: T) => value is U): BaseStrategy<U>;
  filter(accept: (value: T) => unknown): BaseStrategy<T>;
  filter(accept: (value: T) => unknown): BaseStrategy<T> {
    return new Filtered(this, checkFunction(accept, "The argument of `filter`"), new Error());
  }

  flatMap<U>(next: (value: T) => Strategy<U>): BaseStrategy<U> {
    return new Chained(this, checkFunction(next, "The argument of `flatMap`"));
  }

  sample(count = 10, options: SampleOptions = {}): T[] {
    return sampleWith(this, count, options, (value) => value);
  }
}

/** `count` values, each passed through `finish`. With `record`, the source's recorder holds its span. */
export function sampleWith<T, R>(
  strategy: BaseStrategy<T>,
  count: number,
  options: SampleOptions,
  finish: (value: T, source: Source) => R,
  record = false,
): R[] {
  checkCount(count, "The count of `sample`");
  checkKeys(options, ["seed", "edgeBias"], "option of `sample`");
  const seed = parseSeed(options.seed, "The option `seed`");
  const mean = checkNumber(options.edgeBias ?? DEFAULT_EDGE_BIAS, "The option `edgeBias`");
  const source = new Source();
  const results: R[] = [];
  for (let index = 0, rejected = 0; results.length < count; index++) {
    source.begin(seed, index, edgeBiasAt((index % count) / count, mean));
    if (record || (strategy.nested && source.mood.echo > 0)) source.recorder = new Recorder(source, FRESH);
    try {
      results.push(finish(strategy.generate(source), source));
      rejected = 0;
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      if (++rejected > SAMPLE_TRIES) {
        const message = `${thrown.reason}${placeOf(thrown.origin)} rejected ${SAMPLE_TRIES} samples in a row.`;
        throw new Error(message, { cause: thrown });
      }
    }
  }
  return results;
}

export function checkStrategy<T>(strategy: Strategy<T>, name: string): BaseStrategy<T> {
  if (strategy instanceof BaseStrategy) return strategy as BaseStrategy<T>;
  if (typeof (strategy as { shrink?: unknown })?.shrink === "function")
    throw new TypeError(
      `${name} must be a strategy, not an arbitrary of fast-check's. \`fromFastCheck\` makes one from it.`,
    );
  throw new TypeError(
    `${name} must be a strategy, such as \`any<T>()\` or \`just(value)\`, not ${print(strategy, 80)}.`,
  );
}

/** A strategy with no choices of its own: it shares the span of the one inside it. */
export abstract class Wrapper<Inner, T> extends BaseStrategy<T> {
  constructor(readonly inner: BaseStrategy<Inner>) {
    super();
    this.inherit(inner.count);
  }

  override parts(): readonly BaseStrategy<unknown>[] {
    return [this.inner];
  }

  stored(span: Span): unknown {
    return this.inner.stored(span);
  }

  fit(value: unknown, fitting: Fitting): Plan {
    return this.inner.fit(value, fitting);
  }
}

/** The inputs of a stored value that `maker` made. */
export function inputsOf(value: unknown, maker: string): readonly unknown[] {
  if (value instanceof Made && value.maker === maker) return value.from;
  throw new Misfit(value, `what \`${maker}\` was given, since its result cannot be traced back`);
}

/** Stored as its input, and printed as its output. */
export function madeBy(strategy: BaseStrategy<unknown>, span: Span, maker: string, from: unknown[]): Made {
  return new Made(maker, from, () => print(remake(strategy, span).value));
}

class Mapped<Inner, T> extends Wrapper<Inner, T> {
  constructor(
    inner: BaseStrategy<Inner>,
    private readonly transform: (value: Inner) => T,
  ) {
    super(inner);
  }

  generate(source: Source): T {
    return this.transform(this.inner.generate(source));
  }

  override stored(span: Span): unknown {
    return madeBy(this, span, "map", [this.inner.stored(span)]);
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    return this.inner.fit(inputsOf(value, "map")[0], fitting);
  }
}

class Filtered<T> extends Wrapper<T, T> {
  constructor(
    inner: BaseStrategy<T>,
    private readonly accept: (value: T) => unknown,
    private readonly origin: Error,
  ) {
    super(inner);
  }

  generate(source: Source): T {
    const { recorder, fuel } = source;
    const plan = recorder ? recorder.upcoming() : FRESH;
    // Choices that were asked for by name are refused, not swapped for others.
    const tries = (plan === FRESH || plan === undefined) && !recorder?.decider ? FILTER_TRIES : 1;
    for (let tried = 0; tried < tries; tried++) {
      source.fuel = fuel;
      const value = tried === 0 ? this.inner.generate(source) : source.evenly(this.inner, source.pick(MOODS));
      if (this.accept(value)) return value;
      recorder?.discard();
    }
    throw new Rejection("The filter", this.origin);
  }
}

class Chained<Outer, T> extends BaseStrategy<T> {
  constructor(
    private readonly outer: BaseStrategy<Outer>,
    private readonly next: (value: Outer) => Strategy<T>,
  ) {
    super();
    // A lower bound here. The decider hears of the rest as it is drawn.
    this.inherit(outer.count);
  }

  override parts(): readonly BaseStrategy<unknown>[] {
    return [this.outer];
  }

  /** What follows has at least one leaf. */
  override measure(): number {
    return this.outer.cost + 1;
  }

  private following(value: Outer): BaseStrategy<T> {
    return checkStrategy(this.next(value), "The result of `flatMap`'s function");
  }

  generate(source: Source): T {
    const { recorder } = source;
    const span = recorder?.enter(this);
    const inner = this.following(this.outer.generate(source));
    if (span) span.kept = inner;
    recorder?.decider?.widen(inner.count);
    const value = inner.generate(source);
    recorder?.leave();
    return value;
  }

  stored(span: Span): unknown {
    const result = (span.kept as BaseStrategy<T>).stored(span.children[1]);
    return new Made("flatMap", [this.outer.stored(span.children[0]), result], () => print(result));
  }

  fit(value: unknown, fitting: Fitting): Plan {
    const [first, second] = inputsOf(value, "flatMap");
    const outer = this.outer.fit(first, fitting);
    return { children: [outer, this.following(remake(this.outer, outer).value).fit(second, fitting)] };
  }
}
