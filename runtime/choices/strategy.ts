import type { SampleOptions, Strategy } from "../types/strategy.js";
import { checkFunction } from "../values/arguments.js";
import { Made } from "../values/made.js";
import { print, printResult } from "../values/print.js";
import { Misfit, type Fitting } from "./fitting.js";
import { Rejection } from "./rejection.js";
import { sampleWith } from "./sample.js";
import { remake, type Source } from "./source.js";
import type { Plan, Span } from "./span.js";

/**
 * The base class of every `Strategy`. It turns choices into a value, and converts between choices and the stored form
 * of the value. It has no shrinking code. The classes behind `map`, `filter` and `flatMap` are in this file too.
 */
export abstract class BaseStrategy<T> implements Strategy<T> {
  /** An upper bound on the number of distinct values, not counting any strategy that `flatMap` picks later. */
  count = Infinity;
  /** Whether it contains a `flatMap`, so that `count` may be too low. */
  isOpen = false;
  /** The fewest leaves that a value needs. For a recursive strategy, `settle` in recursive.ts computes it later. */
  cost = 1;
  /** Whether it is or contains a recursive strategy. */
  unbounded = false;
  /** Whether its values contain objects or lists. */
  nested = false;
  /** Whether its values are objects or lists. */
  isContainer = false;
  isList = false;
  /** Whether its values are objects or tuples. */
  isProduct = false;
  /** The names of its parts, if they are fields or arguments. */
  names: readonly (string | symbol)[] | undefined = undefined;
  /** Whether its span's children are choices made while the property ran. The shrinker deletes them like list items. */
  hasLateItems = false;

  abstract generate(source: Source): T;

  generateMany(source: Source, count: number): T[] {
    const values: T[] = [];
    while (values.length < count) values.push(this.generate(source));
    return values;
  }

  /** An upper bound on the number of distinct values, including those from `flatMap`. */
  get mostValues(): number {
    return this.isOpen ? Infinity : this.count;
  }

  /** Whether editing its span could produce a different value. */
  get isEditable(): boolean {
    return this.mostValues > 1;
  }

  /** The value of `span` as plain data, with a `Made` for whatever has no literal form. */
  abstract stored(span: Span): unknown;

  /** The choices that make `value`, which is a stored form or a real value. Throws `Misfit`. */
  abstract fit(value: unknown, fitting: Fitting): Plan;

  /** The strategies that it draws from. */
  parts(): readonly BaseStrategy<unknown>[] {
    return [];
  }

  /** Computes `cost` from the current costs of the parts. */
  leastCost(): number {
    return this.parts().reduce((cost, part) => cost + part.cost, 0);
  }

  /** Sets `count`, and derives `cost` and the flags from the parts. A subclass calls this once its parts are set. */
  protected inherit(count: number): void {
    const parts = this.parts();
    this.count = count;
    this.isOpen = parts.some((part) => part.isOpen);
    this.unbounded = parts.some((part) => part.unbounded);
    this.nested = parts.some((part) => part.nested || part.isContainer);
    this.cost = this.leastCost();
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

/** For a value stored as a call of `maker`, such as "map", returns the call's inputs. Otherwise throws `Misfit`. */
export function inputsOf(value: unknown, maker: string): readonly unknown[] {
  if (value instanceof Made && value.maker === maker) return value.from;
  throw new Misfit(value, `what \`${maker}\` was given, since its result cannot be traced back`);
}

/** A stored form that is saved as the inputs `from`, but printed as the value that `strategy` makes of `span`. */
export function madeBy(strategy: BaseStrategy<unknown>, span: Span, maker: string, from: unknown[]): Made {
  return new Made(maker, from, () => printResult(remake(strategy, span).value));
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
    return source.drawAccepted(this.inner, (value) =>
      this.accept(value) ? value : new Rejection("The filter", this.origin),
    );
  }
}

class Chained<Outer, T> extends BaseStrategy<T> {
  constructor(
    private readonly outer: BaseStrategy<Outer>,
    private readonly next: (value: Outer) => Strategy<T>,
  ) {
    super();
    // Only `outer` is counted here. `generate` passes the inner strategy's count to `Decider.widen` once it is known.
    this.inherit(outer.count);
    this.isOpen = true;
  }

  override parts(): readonly BaseStrategy<unknown>[] {
    return [this.outer];
  }

  /** Adds 1 for the inner strategy, which has at least one leaf. */
  override leastCost(): number {
    return this.outer.cost + 1;
  }

  private following(value: Outer): BaseStrategy<T> {
    return checkStrategy(this.next(value), "The result of `flatMap`'s function");
  }

  generate(source: Source): T {
    source.open(this);
    const inner = this.following(this.outer.generate(source));
    source.recording?.decider?.widen(inner.count);
    const value = inner.generate(source);
    const span = source.close();
    if (span) span.kept = inner;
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
