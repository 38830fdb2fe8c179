import { hex32 } from "./propose/random.js";
import { environment } from "./platform.js";
import { failureOf } from "./report/failure.js";
import { requireSite } from "./report/setup.js";
import type { Options } from "./run/options.js";
import { failedChecks, Skip } from "./run/outcome.js";
import type { PropertyFunction } from "./run/property.js";
import { type Caller, type Driver, Handle } from "./run/handle.js";
import type { RunResult } from "./run/run.js";
import { drive, type Steps } from "./run/steps.js";
import { DRIVER_VARIABLE, type Site } from "./schema.js";
import { checkFunction } from "./values/arguments.js";
import { tagOf } from "./values/made.js";
import { unpolluted } from "./values/pollution.js";
import { withoutOwnFrames } from "./values/stack.js";
import { EXTENSIONS } from "./extensions.js";

export interface CheckResult<Args extends unknown[] = unknown[]> {
  ok: boolean;
  /** The generated cases that passed, plus the one that failed. */
  cases: number;
  /** How many of those cases were distinct. Past about 130,000 it is an estimate. */
  distinct: number;
  /** Whether every possible input was tried. */
  exhausted: boolean;
  /** Pass this as the option `seed` to repeat the run. */
  seed: string;
  /** The minimal arguments, in order. */
  counterexample?: Args;
  /** What the property threw for the counterexample, or why the run did not pass although no case failed. */
  cause?: unknown;
}

/** Any function. With `never[]` here, a parameter whose default is `draw(...)` takes its type from that default. */
export type AnyProperty = (...args: never[]) => unknown;
/** The parameters of `P`, or `unknown[]` in TypeScript's first pass, before a `draw` default has been inferred. */
export type ArgumentsOf<P> = AnyProperty extends P
  ? unknown[]
  : P extends (...args: infer Args) => unknown
    ? Args
    : never;
type OptionsOf<P, Before, After> = Options<ArgumentsOf<P>> & {
  beforeEach?: () => Before;
  afterEach?: () => After;
};
/** The return type of `P`, or a promise if a hook is async, since that makes any run async. */
type ResultOf<P, OfHooks> = [Extract<0 extends 1 & OfHooks ? void : OfHooks, PromiseLike<unknown>>] extends [
  never,
]
  ? P extends (...args: never[]) => infer Result
    ? Result
    : never
  : Promise<unknown>;

/** `Value` for a sync property, and `Promise<Value>` for an async one. A property that only throws is sync. */
type Returned<Result, Value> = [Result] extends [never]
  ? Value
  : 0 extends 1 & Result
    ? Value | Promise<Value>
    : [Result] extends [PromiseLike<unknown>]
      ? Promise<Value>
      : [Extract<Result, PromiseLike<unknown>>] extends [never]
        ? Value
        : Value | Promise<Value>;

/** Starts a run of `property`. `finish` wraps the run's steps, to turn its result into what the caller returns. */
function start<T>(
  property: unknown,
  options: unknown,
  site: Site,
  caller: Caller,
  finish: (run: Steps<RunResult>) => Steps<T>,
): T | Promise<T> {
  if (tagOf(property).endsWith("GeneratorFunction"))
    throw new TypeError("A property cannot be a generator function, since its body would never run.");
  const handle = new Handle(
    checkFunction(property, "A property") as PropertyFunction,
    options as Options | undefined,
    site,
    caller,
  );
  return drive(finish(stepsOf(handle)), () => EXTENSIONS.runners.supervise(handle));
}

function* stepsOf(handle: Handle): Steps<RunResult> {
  const module = environment()[DRIVER_VARIABLE];
  try {
    return yield* module ? driverIn(module)(handle) : handle.open().search();
  } catch (thrown) {
    throw thrown instanceof Skip ? thrown.thrown : thrown;
  }
}

/** Loads a command's driver from this copy of the package. The path is computed so that no bundler includes it. */
function driverIn(module: string): Driver {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (require(`${__dirname}/../${module}`) as { driver: Driver }).driver;
}

function* asserting(run: Steps<RunResult>): Steps<void> {
  const { report, problem } = yield* run;
  if (problem) throw withoutOwnFrames(problem);
  if (report === undefined) return;
  throw unpolluted(() => EXTENSIONS.runners.present(failureOf(report, new Error())));
}

function* checking(run: Steps<RunResult>): Steps<CheckResult> {
  const { cases, distinct, exhausted, seed, report, problem } = yield* run;
  const bug = report?.bugs[0];
  const failure = bug
    ? { counterexample: bug.counterexample, cause: bug.cause }
    : problem && { cause: problem };
  const result = { ok: !failure, cases, distinct, exhausted, seed: hex32(seed), ...failure };
  if (failure) failedChecks.set(result, failure.cause);
  return result;
}

/** Implements `forAll`. A caller that declares its own test, as `property` does, passes its limits in `test`. */
export function assertProperty(
  property: unknown,
  options: unknown,
  site: Site,
  test: Omit<Caller, "explains"> = {},
): void | Promise<void> {
  return start(property, options, site, { ...test, explains: true }, asserting);
}

/**
 * Runs `property` at once on generated values of its parameters' types. If it throws, rejects, or returns `false` or an
 * `Error`, `forAll` throws a `PropertyFailure` with the simplest arguments that fail.
 */
export function forAll<P extends AnyProperty, Before = void, After = void>(
  property: P,
  options?: OptionsOf<P, Before, After>,
): Returned<ResultOf<P, Before | After>, void>;
export function forAll(property: unknown, options?: unknown, site?: unknown): unknown {
  return assertProperty(property, options, requireSite(site, "forAll"));
}

/** Runs `property` as `forAll` does, but returns the result instead of throwing on a failure. */
export function check<P extends AnyProperty, Before = void, After = void>(
  property: P,
  options?: OptionsOf<P, Before, After>,
): Returned<ResultOf<P, Before | After>, CheckResult<ArgumentsOf<P>>>;
export function check(property: unknown, options?: unknown, site?: unknown): unknown {
  return start(property, options, requireSite(site, "check"), { explains: false }, checking);
}
