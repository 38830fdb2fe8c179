/** Replays inputs that an earlier release stored, and that the current readers of schemas would not generate. */
import { Fitting, Misfit } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { sampleWith } from "../../choices/sample.js";
import { remake, type Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { isPlainObject, Made } from "../../values/made.js";

export type Path = readonly (string | null)[];

/** How many sample inputs `wholesOf` draws, in search of one that the schema accepts with a stored part put in. */
const WHOLES = 200;

/**
 * Replays a stored input that the schema's usual strategy cannot generate. The input is rebuilt by `wider`, a strategy
 * that allows more values. `generate` works only with a plan from `Verbatim.fit`, and the value does not shrink.
 */
export class Verbatim extends BaseStrategy<unknown> {
  override count = 1;

  constructor(private readonly wider: () => BaseStrategy<unknown>) {
    super();
  }

  isPlanned(plan: Plan): boolean {
    return (plan?.kept as { by?: unknown } | undefined)?.by === this;
  }

  generate(source: Source): unknown {
    const { kept } = source.takePlan() as Span;
    (source.add(this) as Span).kept = kept;
    return remake(this.wider(), (kept as { span: Span }).span).value;
  }

  stored({ kept }: Span): unknown {
    return this.wider().stored((kept as { span: Span }).span);
  }

  fit(value: unknown, fitting: Fitting): Plan {
    const { span } = remake(this.wider(), this.wider().fit(value, fitting));
    return { children: [], kept: { by: this, span } };
  }
}

/**
 * Unwraps the stored form `schema(input)` to `input`. It also unwraps the fields of a plain object, so
 * `{ a: schema(1) }` becomes `{ a: 1 }`.
 */
export function inputIn(stored: unknown): unknown {
  if (stored instanceof Made) return stored.maker === "schema" ? inputIn(stored.from[0]) : stored;
  if (!isPlainObject(stored)) return stored;
  const keys = Object.keys(stored).filter(
    (key) => stored[key] instanceof Made && stored[key].maker === "schema",
  );
  return keys.length === 0
    ? stored
    : { ...stored, ...Object.fromEntries(keys.map((key) => [key, inputIn(stored[key])])) };
}

/** Returns the result of `attempt`, or `undefined` if it throws a `Misfit` or a `Rejection`. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (thrown) {
    if (thrown instanceof Misfit || Rejection.is(thrown)) return undefined;
    throw thrown;
  }
}

/**
 * Copies `whole`, and replaces the part at the given path with `change(part)`. A `null` step selects a list's first
 * item, or a record's first value.
 */
export function changedAt(
  whole: unknown,
  [step, ...rest]: Path,
  change: (part: unknown) => unknown,
): unknown {
  if (step === undefined) return change(whole);
  if (Array.isArray(whole))
    return Object.assign([...whole], { [step ?? 0]: changedAt(whole[Number(step)], rest, change) });
  const fields = isPlainObject(whole) ? whole : {};
  const key = step ?? Object.keys(fields)[0] ?? "a";
  return { ...fields, [key]: changedAt(fields[key], rest, change) };
}

/**
 * A stored failure may hold only part of a schema's input, such as one field. This yields whole inputs, in stored form,
 * to put that part into: first the simplest, then samples from a fixed random seed. The simplest may be rejected: if a
 * refinement requires `from <= to`, a stored `from` of 128 needs a `to` of 128 or more.
 */
export function* wholesOf(input: BaseStrategy<unknown>): Generator<unknown> {
  const simplest = unlessRefused(() => input.stored(remake(input, undefined).span));
  yield simplest;
  yield* sampleWith(input, WHOLES, { seed: 1 }, (_, { tree }) => input.stored(tree.latest()));
}

/** How many fields must be added or dropped for `value` to fit `input`, or `Infinity` if it cannot fit. */
export function distance(input: BaseStrategy<unknown>, value: unknown): number {
  const fitting = new Fitting();
  return unlessRefused(() => (input.fit(value, fitting), fitting.changes)) ?? Infinity;
}
