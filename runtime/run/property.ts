import { asRejection, Rejection } from "../choices/rejection.js";
import { FUEL, type Source } from "../choices/source.js";
import type { Span } from "../choices/span.js";
import type { BaseStrategy } from "../choices/strategy.js";
import type { Site } from "../schema.js";
import { Tuple } from "../strategies/basic/product.js";
import { builderFor } from "../strategies/build.js";
import { isError, ReturnedFalse } from "../values/thrown.js";
import { Case } from "./test-case.js";
import { isThenable, withTimeout } from "./timeout.js";

export type PropertyFunction = (...args: unknown[]) => unknown;

export class Failure {
  constructor(readonly cause: unknown) {}
}

/** `undefined` is a pass. */
export type Outcome = Failure | Rejection | undefined;

/** In milliseconds. A strategy does its set-up at its first draw, which a short `timeout` must not cut off. */
const LEAST_TIME_TO_GENERATE = 2000;
const RETURNED_FALSE = new Failure(new ReturnedFalse());
/** The strategy of a case's root span, whose children are the parameters and then the draws. */
const ARGUMENTS = new Tuple([]);

function outcomeOf(result: unknown, running: Case): Outcome {
  running.finished = true;
  if (running.rejection !== undefined) return running.rejection;
  if (result === undefined || result === true) return undefined;
  return result === false ? RETURNED_FALSE : isError(result) ? new Failure(result) : undefined;
}

function outcomeOfThrow(thrown: unknown, running: Case): Outcome {
  running.finished = true;
  running.dropUnfinishedDraw();
  return running.rejection ?? (Rejection.is(thrown) ? thrown : new Failure(thrown));
}

/** Spreading a list costs as much as drawing a number. */
function apply(property: PropertyFunction, args: unknown[]): unknown {
  return args.length === 1
    ? property(args[0])
    : args.length === 2
      ? property(args[0], args[1])
      : property(...args);
}

/** A property with the strategies of its parameters. */
export class Subject {
  /** Of the parameters that come from schemas, in order. */
  readonly strategies: BaseStrategy<unknown>[];
  readonly names: readonly string[];
  /** Every parameter comes from a schema, and none is spread. */
  private readonly plain: boolean;

  constructor(
    private readonly property: PropertyFunction,
    readonly site: Site,
    private readonly timeout: number,
  ) {
    const builder = builderFor(site);
    this.strategies = site.parameters
      .filter((parameter) => typeof parameter === "number")
      .map((id) => builder.build(id));
    this.names = site.file.properties[site.property as number].parameters;
    this.plain = this.strategies.length === site.parameters.length && !site.rest;
  }

  /** A value for each strategy, in `values`. */
  generate(source: Source, values: unknown[] = []): unknown[] | Rejection {
    try {
      if (this.timeout === Infinity) this.fill(source, values);
      else this.fillInTime(source, values);
    } catch (thrown) {
      return asRejection(thrown);
    }
    return values;
  }

  private fill(source: Source, values: unknown[]): void {
    const { strategies } = this;
    for (let position = 0; position < strategies.length; position++) {
      source.fuel = FUEL;
      values[position] = strategies[position].generate(source);
    }
  }

  /** A constructor or a `map` can loop too. */
  private fillInTime(source: Source, values: unknown[]): void {
    withTimeout(() => this.fill(source, values), Math.max(this.timeout, LEAST_TIME_TO_GENERATE));
  }

  /** Puts `values`, one for each strategy, among the other parameters. A drawn one is left to its default. */
  argumentsOf(values: unknown[], running: Case | undefined, drawn: unknown[] = []): unknown[] {
    const [generated, draws] = [values.values(), drawn.values()];
    const args = this.site.parameters.map((parameter) =>
      parameter === "case" ? running : (parameter === "draw" ? draws : generated).next().value,
    );
    return this.site.rest ? [...args.slice(0, -1), ...(args.at(-1) as unknown[])] : args;
  }

  /** Calls the property with generated `values`. The promise never rejects. */
  call(values: unknown[], running: Case, drawn?: unknown[]): Outcome | Promise<Outcome> {
    const args = this.plain ? values : this.argumentsOf(values, running, drawn);
    const outer = Case.latest;
    if (outer !== running) Case.latest = running;
    running.isOnStack = true;
    try {
      const result = this.timeout === Infinity ? apply(this.property, args) : this.callInTime(args);
      if (result === undefined || !isThenable(result)) return outcomeOf(result, running);
      return Promise.resolve(result).then(
        (value) => outcomeOf(value, running),
        (thrown: unknown) => outcomeOfThrow(thrown, running),
      );
    } catch (thrown) {
      return outcomeOfThrow(thrown, running);
    } finally {
      running.isOnStack = false;
      const after = outer?.isOnStack ? outer : running;
      if (Case.latest !== after) Case.latest = after;
    }
  }

  private callInTime(args: unknown[]): unknown {
    return withTimeout(() => apply(this.property, args), this.timeout);
  }
}

/** The root span of a recorded case. */
export function rootOf(children: Span[]): Span {
  return { strategy: ARGUMENTS, choice: undefined, children, kept: undefined };
}
