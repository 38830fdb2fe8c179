import { asRejection, Rejection } from "../choices/rejection.js";
import { drawArguments, remake, Source } from "../choices/source.js";
import { nodesOf, type Plan, type Span } from "../choices/span.js";
import { checkStrategy, type BaseStrategy } from "../choices/strategy.js";
import type { Effect } from "../choices/tally.js";
import { afterTick, writeAtOnce } from "../platform.js";
import { show } from "../report/show.js";
import type { Search } from "../search/search.js";
import { rootOf } from "../strategies/basic/product.js";
import type { Strategy } from "../types/strategy.js";
import type { TestCase } from "../types/test-case.js";
import { print } from "../values/print.js";
import { bugOf } from "../values/thrown.js";
import { watchBackground } from "./background.js";
import type { Options } from "./options.js";
import { Failure, outcomeOf, type Outcome, Skip } from "./outcome.js";
import { inheritedKeys, undoPollution } from "./pollution.js";
import type { Property } from "./property.js";
import { drive, type Steps } from "./steps.js";
import type { StoredDraws } from "./stored-draws.js";
import { Remarks } from "./test-case.js";
import { isThenable } from "../values/made.js";
import { CaseTimeout, withTimeout } from "./timeout.js";
import type { RunningTest } from "./running-test.js";
import { EXTENSIONS } from "../extensions.js";

/** The least time-out for generating arguments, in ms. It allows for the set-up at a strategy's first draw. */
const LEAST_TIME_TO_GENERATE = 2000;

/** The outcome of a case that repeats the choices of an earlier one, so that the property's body is not run. */
export const DUPLICATE = new Rejection("A duplicate");

const outcomeOfThrown = (thrown: unknown): Failure | Skip =>
  EXTENSIONS.runners.isSkip(thrown) ? new Skip(thrown) : new Failure(thrown);

let current: Case | undefined;

/** One value of a case, under the name that a report gives it. */
export interface Input {
  name: string;
  strategy: BaseStrategy<unknown>;
  span: Span;
  /** Its position among the property's parameters, or `undefined` if it was drawn in the body. */
  parameter: number | undefined;
  /** The name that `draw` was given. */
  label?: string | undefined;
}

export interface CaseOptions {
  /** The search to ask whether the case is a duplicate, once its arguments are known. */
  search?: Search;
  storedDraws?: StoredDraws;
  /** Whether extreme values are ruled out. */
  isOrdinary?: boolean;
  /** An example's arguments, used as they are. `drawn` has those whose parameter defaults to a `draw`. */
  given?: { values: unknown[]; drawn: unknown[] };
}

/** One call of the property, with the choices that made its values. */
export class Case {
  /** The case whose property is on the stack. */
  static get current(): Case | undefined {
    return current;
  }

  outcome: Outcome;
  /** The property's `TestCase`, which is created on first use. */
  remarks: Remarks | undefined = undefined;
  /** Whether an earlier case's `onTestFinished` callback had run when this case began. */
  followsCleanUp = false;
  private undo: (() => void)[] | undefined = undefined;
  /** Ends an async case from outside. */
  private abort: ((thrown: unknown) => void) | undefined = undefined;
  private readonly values: unknown[];
  private readonly draws: { strategy: BaseStrategy<unknown>; name: string | undefined }[] = [];

  /** Generates the arguments from `source`. */
  constructor(
    readonly property: Property,
    readonly source: Source,
    readonly options: CaseOptions = {},
  ) {
    source.run = property.state;
    source.isOrdinary = options.isOrdinary ?? false;
    const values = options.given?.values ?? this.generate();
    this.values = Array.isArray(values) ? values : [];
    this.outcome = Array.isArray(values) ? undefined : values;
  }

  static following(property: Property, plans: readonly Plan[], options?: CaseOptions): Case {
    return new Case(property, Source.following(plans), options);
  }

  private generate(): unknown[] | Rejection {
    const { domain, settings } = this.property;
    if (settings.timeout === Infinity) return drawArguments(domain, this.source);
    try {
      // Generation gets a timeout too, since a constructor or a `map` can loop for ever.
      const limit = Math.max(settings.timeout, LEAST_TIME_TO_GENERATE);
      return withTimeout(() => drawArguments(domain, this.source), limit) as unknown[] | Rejection;
    } catch (thrown) {
      return asRejection(thrown);
    }
  }

  get span(): Span {
    return rootOf(this.source.tree.roots);
  }

  get hasEnded(): boolean {
    return this.source.tally.hasEnded;
  }

  get rejected(): boolean {
    return Rejection.is(this.outcome);
  }

  /** Whether choices are made while the property runs, in which case `span` is complete only afterwards. */
  get late(): boolean {
    return this.source.tally.isLate;
  }

  /** Whether the case was rejected during a parameter's default `draw`, so that the property's body never ran. */
  get hasNoArguments(): boolean {
    return this.rejected && this.draws.length < this.property.drawn.length;
  }

  get cause(): unknown {
    return (this.outcome as Failure).cause;
  }

  /** A key that identifies the bug, or `undefined` if the case did not fail. */
  get bug(): string | undefined {
    return this.outcome instanceof Failure ? bugOf(this.outcome.cause) : undefined;
  }

  /** Rejects the case, even if the property catches what this throws. */
  reject(rejection: Rejection): never {
    this.outcome = rejection;
    throw rejection;
  }

  get testCase(): TestCase {
    return (this.remarks ??= new Remarks(this));
  }

  /** Calls the property, unless the case is rejected already. The promise never rejects. */
  call(): Promise<void> | undefined {
    const { property, options } = this;
    if (this.outcome === undefined && property.drawn.length === 0 && options.search?.isDuplicate())
      this.outcome = DUPLICATE;
    if (this.outcome !== undefined) return undefined;
    const { beforeEach, afterEach } = property.settings;
    this.followsCleanUp = property.test?.hasCleanedUp ?? false;
    const pending =
      beforeEach || afterEach ? drive(this.callWithHooks(beforeEach, afterEach)) : this.callBody();
    const { test } = property;
    if (test === undefined) return pending;
    if (pending) return test.during(pending.then(() => drive(this.cleanUp(test))));
    const cleanups = test.takeCleanups();
    if (cleanups) test.awaitAtEnd(Promise.all(cleanups.map(async (cleanup) => cleanup())));
    this.takeBack(test);
    return undefined;
  }

  private *cleanUp(test: RunningTest): Steps<void> {
    for (const cleanup of test.takeCleanups() ?? []) yield* this.callHook(cleanup);
    this.takeBack(test);
  }

  /** Moves any `expect.soft` failure from the runner's test to this case's outcome. It overrides a skip. */
  private takeBack(test: RunningTest): void {
    const error = test.takeSoftError();
    if (error && this.outcome instanceof Skip) test.undoSkip();
    if (error) this.outcome = new Failure(error);
  }

  private *callWithHooks(before: Options["beforeEach"], after: Options["afterEach"]): Steps<undefined> {
    yield* this.callHook(before);
    const pending = this.outcome === undefined && this.callBody();
    if (pending) yield pending;
    yield* this.callHook(after);
    this.checkPrototype();
  }

  private checkPrototype(): void {
    const error = undoPollution(this.property.inherited);
    if (error) this.outcome ??= new Failure(error);
  }

  private *callHook(hook: Options["beforeEach"]): Steps<void> {
    const fail = (thrown: unknown): unknown =>
      (this.outcome = this.outcome === undefined || this.rejected ? outcomeOfThrown(thrown) : this.outcome);
    const { inherited } = this.property;
    const before = inheritedKeys();
    try {
      const result = hook?.();
      if (isThenable(result)) yield Promise.resolve(result).catch(fail);
    } catch (thrown) {
      fail(thrown);
    }
    // Keys that a hook adds to `Object.prototype` are deliberate, so they do not count as pollution.
    this.property.inherited = inheritedKeys().filter(
      (key) => inherited.includes(key) || !before.includes(key),
    );
  }

  private callBody(): Promise<void> | undefined {
    const { body, settings, site } = this.property;

    if (settings.trace) this.trace(0);
    const outer = current;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    try {
      this.property.hooks.onInput?.(this);
      for (const effect of this.source.tally.effects ?? []) this.startEffect(effect);
      if (this.source.tally.isMadeAgain && !site.isLinked) this.makeAgain();
      const args = this.property.argumentsOf(this.values, this, this.options.given?.drawn);
      const result =
        settings.timeout === Infinity ? body(...args) : withTimeout(() => body(...args), settings.timeout);
      return isThenable(result) ? this.waitFor(result) : this.end(outcomeOf(result, site));
    } catch (thrown) {
      return this.endWith(thrown);
    } finally {
      current = outer;
    }
  }

  /** Remakes each argument after the effects start, unless it records its use in its span, as a list of calls does. */
  private makeAgain(): void {
    this.source.recording?.roots.forEach((span, at) => {
      if (nodesOf(span).every((node) => node.span.kept === undefined))
        this.values[at] = remake(this.property.strategies[at], span).value;
    });
  }

  private startEffect(effect: Effect): void {
    (this.undo ??= []).push(effect((error) => this.abort?.(error)));
    this.property.withEffects.add(this);
  }

  /** Undoes the effects of the case's values, such as a fake clock. */
  undoEffects(): void {
    this.property.withEffects.delete(this);
    for (const undo of this.undo?.splice(0).reverse() ?? []) undo();
  }

  /** Waits for an async property. A background error also ends the case, since the promise may then never settle. */
  private waitFor(result: PromiseLike<unknown>): Promise<void> {
    const { property } = this;
    return new Promise((resolve) => {
      const finish = (): void => afterTick(() => resolve(stopWatching()));
      this.abort = (thrown) => {
        if (!this.hasEnded) void property.leftovers.waitFor(result).then(finish);
        this.endWith(thrown);
      };
      const stopWatching = watchBackground(this.abort);
      Promise.resolve(result)
        .then((value) => this.end(outcomeOf(value, property.site)))
        .catch((thrown: unknown) => {
          this.endWith(thrown);
          return CaseTimeout.is(thrown) ? property.leftovers.waitFor(thrown.work) : undefined;
        })
        .then(finish, finish);
    });
  }

  /** Writes the inputs from `start` on to stderr. An example has no choices, so it is printed from its values. */
  private trace(start: number): void {
    const { names, generated } = this.property;
    const inputs = this.options.given
      ? generated.slice(start).map((position, at) => `${names[position]} = ${print(this.values[at])}`)
      : this.inputs()
          .slice(start)
          .map((input) => `${input.name} = ${show(input)}`);
    const shown = inputs.join(", ");
    writeAtOnce(`arbitype: ${this.property.identity.title || "trying"}: ${shown}`);
  }

  *run(): Steps<this> {
    const pending = this.call();
    if (pending) yield pending;
    return this;
  }

  private end(outcome: Outcome): undefined {
    this.source.tally.hasEnded = true;
    if (this.undo) this.undoEffects();
    const { unfinished } = this.source.tally;
    this.outcome ??= unfinished && outcome === undefined ? outcomeOfThrown(new Error(unfinished)) : outcome;
    if (this.property.settings.afterEach === undefined) this.checkPrototype();
  }

  private endWith(thrown: unknown): undefined {
    this.dropUnfinishedDraw();
    return this.end(Rejection.is(thrown) ? thrown : outcomeOfThrown(thrown));
  }

  draw<T>(given: Strategy<T>, name?: string): T {
    const strategy = checkStrategy(given, "The argument of `draw`");
    const { source, options, draws } = this;
    source.tally.isLate = true;
    source.tally.startEffect ??= (effect) => this.startEffect(effect);
    source.startValue();
    source.recording?.decider?.widen(strategy.count);
    let value: T;
    try {
      if (options.storedDraws)
        source.tree.improvise(options.storedDraws.planFor(strategy, name, draws.length));
      value = strategy.generate(source);
    } catch (thrown) {
      this.dropUnfinishedDraw();
      return this.reject(asRejection(thrown));
    }
    const { settings, drawn } = this.property;
    const isLastArgument = draws.push({ strategy, name }) === drawn.length;
    if (settings.trace && !options.given) this.trace(source.tree.roots.length - 1);
    this.property.hooks.onInput?.(this);
    return isLastArgument && options.search?.isDuplicate() ? this.reject(DUPLICATE) : value;
  }

  /** Drops the spans left by a draw that threw or timed out, since they belong to no value. */
  private dropUnfinishedDraw(): void {
    this.source.recording?.truncate((this.options.given ? 0 : this.values.length) + this.draws.length);
  }

  /** The generated parameters, and then the draws. */
  inputs(): Input[] {
    const { strategies, names, generated, drawn } = this.property;
    return this.span.children.map((span, at) => {
      const later = at - strategies.length;
      const draw = later < 0 ? undefined : this.draws[later];
      const parameter = draw ? drawn.at(later) : generated[at];
      const name =
        parameter === undefined ? (draw?.name ?? `draw ${later - drawn.length + 1}`) : names[parameter];
      return { name, strategy: draw?.strategy ?? strategies[at], span, parameter, label: draw?.name };
    });
  }

  /** The generated arguments, as the property left them. */
  calledWith(): unknown[] {
    return this.property.argumentsOf(this.values, this);
  }

  /** The arguments as they were generated, whatever the property did to them. */
  counterexample(): unknown[] {
    const values = this.inputs().map(({ strategy, span }) => remake(strategy, span).value);
    const { length } = this.property.strategies;
    return this.property.argumentsOf(values.slice(0, length), this, values.slice(length));
  }
}
