/** Stored inputs that an earlier release wrote, and that today's reading of a schema would not make. */
import { Fitting, Misfit } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { sampleWith } from "../../choices/sample.js";
import { remake, type Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { isPlainObject, Made } from "../../values/made.js";

export type Path = readonly (string | null)[];

/** How many wholes are tried around a stored part, to find one that the schema accepts. */
const WHOLES = 200;

/** One input, made by a wider strategy than the schema's own. Only a plan from `fit` leads to it, and it does not shrink. */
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

/** The input that a stored form holds. Each of its fields may have been stored as the input of a schema of its own. */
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

/** What `attempt` gives, or `undefined` if the value does not fit or is refused. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (thrown) {
    if (thrown instanceof Misfit || Rejection.is(thrown)) return undefined;
    throw thrown;
  }
}

/** `whole` with what `change` gives at `path`. A `null` step is a list's first item, or a record's first value. */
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
 * Stored forms of whole inputs: the simplest, and then seeded ones. In a refined `{ from, to }`, a stored `from` of 128
 * needs a `to` that is no less.
 */
export function* wholesOf(input: BaseStrategy<unknown>): Generator<unknown> {
  const simplest = unlessRefused(() => input.stored(remake(input, undefined).span));
  yield simplest;
  yield* sampleWith(input, WHOLES, { seed: 1 }, (_, { tree }) => input.stored(tree.latest()));
}

/** How many fields `input` has to fill in or drop to make `value`. It is infinite where it cannot. */
export function distance(input: BaseStrategy<unknown>, value: unknown): number {
  const fitting = new Fitting();
  return unlessRefused(() => (input.fit(value, fitting), fitting.changes)) ?? Infinity;
}
