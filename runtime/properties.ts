import { hex32 } from "./choices/random.js";
import { failureOf } from "./report/failure.js";
import { requireSite } from "./report/setup.js";
import type { Options } from "./run/options.js";
import type { PropertyFunction } from "./run/property.js";
import { Run, type Context } from "./run/run.js";
import { drive, type Steps } from "./run/steps.js";
import type { Site } from "./schema.js";
import { checkFunction } from "./values/arguments.js";
import { tagOf } from "./values/made.js";

export interface CheckResult<Args extends unknown[] = unknown[]> {
  ok: boolean;
  /** The generated cases that passed, plus the one that failed. */
  cases: number;
  /** How many of those differed. Past about 130,000 it is an estimate. */
  distinct: number;
  /** Every value of the domain was tried. */
  exhausted: boolean;
  /** The option `seed` repeats the run with it. */
  seed: string;
  /** The minimal arguments, in order. */
  counterexample?: Args;
  /** What they threw, or why the run is no pass although no case failed. */
  cause?: unknown;
}

/** With `never` as its context, a parameter whose default is `draw(...)` takes its type from that default. */
export type AnyProperty = (...args: never[]) => unknown;
/** The options are first checked before such a parameter has its type, while `P` is still `AnyProperty`. */
export type ArgumentsOf<P> = AnyProperty extends P
  ? unknown[]
  : P extends (...args: infer Args) => unknown
    ? Args
    : never;
type ResultOf<P> = P extends (...args: never[]) => infer Result ? Result : never;

/** A promise for an async property. One that only throws is sync. */
type Returned<Result, Value> = [Result] extends [never]
  ? Value
  : 0 extends 1 & Result
    ? Value | Promise<Value>
    : [Result] extends [PromiseLike<unknown>]
      ? Promise<Value>
      : [Extract<Result, PromiseLike<unknown>>] extends [never]
        ? Value
        : Value | Promise<Value>;

function start(property: unknown, options: unknown, site: Site, context: Context): Run {
  if (tagOf(property).endsWith("GeneratorFunction"))
    throw new TypeError("A property cannot be a generator function, since its body would never run.");
  return new Run(
    checkFunction(property, "A property") as PropertyFunction,
    options as Options | undefined,
    site,
    context,
  );
}

function* asserting(run: Run): Steps<void> {
  const { report, problem } = yield* run.steps();
  if (report) throw failureOf(report, new Error());
  if (problem) throw problem;
}

function* checking(run: Run): Steps<CheckResult> {
  const { cases, distinct, exhausted, seed, report, problem } = yield* run.steps();
  const result = { ok: !report && !problem, cases, distinct, exhausted, seed: hex32(seed) };
  if (report)
    return { ...result, counterexample: report.bugs[0].counterexample, cause: report.bugs[0].cause };
  return problem ? { ...result, cause: problem } : result;
}

/** `forAll`, for a caller that knows when its own time is up. */
export function assertProperty(
  property: unknown,
  options: unknown,
  site: Site,
  deadline?: number,
): void | Promise<void> {
  return drive(asserting(start(property, options, site, { explains: true, deadline })));
}

/**
 * Runs `property` at once on values of its parameters' types. It fails by throwing, rejecting, or returning
 * `false` or an `Error`, and then this throws `PropertyFailure` with the simplest arguments that fail.
 */
export function forAll<P extends AnyProperty>(
  property: P,
  options?: Options<ArgumentsOf<P>>,
): Returned<ResultOf<P>, void>;
export function forAll(property: unknown, options?: unknown, site?: unknown): unknown {
  return assertProperty(property, options, requireSite(site, "forAll"));
}

/** The same run as `forAll`, with the result as a value. */
export function check<P extends AnyProperty>(
  property: P,
  options?: Options<ArgumentsOf<P>>,
): Returned<ResultOf<P>, CheckResult<ArgumentsOf<P>>>;
export function check(property: unknown, options?: unknown, site?: unknown): unknown {
  return drive(checking(start(property, options, requireSite(site, "check"), { explains: false })));
}
