/** A strategy whose values pass through a Standard Schema's own `validate`. */
import { accepts, Fitting, Misfit } from "../../choices/fitting.js";
import { isPlainObject, Made, tagOf } from "../../values/made.js";
import { fingerprint } from "../../values/fingerprint.js";
import type { Plan, Span } from "../../choices/span.js";
import { remake, Source } from "../../choices/source.js";
import { Rejection } from "../../choices/rejection.js";
import { warn, warnOnce } from "../../platform.js";
import type { SchemaUse } from "../../schema.js";
import { BaseStrategy, Wrapper } from "../../choices/strategy.js";
import { elidedKeys, print, printResult } from "../../values/print.js";
import type { StandardSchema } from "../../types/standard-schema.js";
import { describeThrown } from "../../values/thrown.js";
import {
  changedAt,
  distance,
  inputIn,
  type Path,
  unlessRefused,
  type Verbatim,
  wholesOf,
} from "./earlier-inputs.js";
import { describeIssue, validate } from "./validation.js";

/** It is said, once, if fewer than this share of so many values are accepted. */
const THIN = { tried: 1000, share: 0.1 };

/** Whether two values are the same plain data. It is quick, and says no where it cannot tell. */
function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (tagOf(a) === "Date") return tagOf(b) === "Date" && Number(a) === Number(b);
  if (!(Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b))) return false;
  const [first, second] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(first);
  return keys.length === Object.keys(second).length && keys.every((key) => isEqual(first[key], second[key]));
}

function leavesOf(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null) return [value];
  return (Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.values(value)).flatMap(
    leavesOf,
  );
}

/** `output` without the fields that are left out of `input`, the stored form that it came from. */
function elidedLike(output: unknown, input: unknown): unknown {
  if (Array.isArray(output) && Array.isArray(input) && output.length === input.length)
    return output.map((item, at) => elidedLike(item, input[at]));
  if (!isPlainObject(output) || !isPlainObject(input)) return output;
  const elided = elidedKeys.get(input)?.filter((key) => key in output) ?? [];
  const shown = Object.fromEntries(
    Object.entries(output).map(([key, field]) => [key, elidedLike(field, input[key])]),
  );
  elidedKeys.set(shown, elided);
  return shown;
}

/** It is stored as the schema's input, so a failure replays through whatever the schema has become. */
export class Validated extends Wrapper<unknown, unknown> {
  private tried = 0;
  private accepted = 0;
  private hasCrashed = false;

  constructor(
    input: BaseStrategy<unknown>,
    private readonly schema: StandardSchema,
    private readonly use: SchemaUse,
    /** What the schema has and `input` lacks, in words. */
    private readonly gaps: readonly string[],
    /** The type that narrows the schema, if there is one. */
    private readonly narrower: BaseStrategy<unknown> | undefined,
    private readonly verbatim: Verbatim,
  ) {
    super(input);
  }

  private judge(input: unknown): unknown {
    const { issues, value, crash } = validate(this.schema, input);
    if (this.tried === 0)
      for (const gap of this.gaps)
        warnOnce(`Only some values of a schema are generated: ${gap}. Give others in \`examples\`.`);
    if (!issues && !crash) this.accepted++;
    if (++this.tried === THIN.tried && this.accepted < THIN.tried * THIN.share)
      warn(
        `A schema refused ${this.tried - this.accepted} of ${this.tried} values. A refinement, or a rule behind a transform, can only filter. ` +
          "State it as a bound or a regex, or build such values with `map`.",
      );
    if (issues) return new Rejection(`The schema (${describeIssue(issues)})`);
    if (crash) {
      const error = describeThrown(crash.thrown);
      if (!this.hasCrashed)
        warn(
          `A schema threw where it should have refused, as it would in production. The input was left out: ${print(input, 200)}\n${error}`,
        );
      this.hasCrashed = true;
      return new Rejection(`The schema (it threw ${error})`);
    }
    let output = this.use.givesInput ? input : value;
    for (const key of this.use.path ?? []) {
      const values =
        typeof output === "object" && output !== null ? (output as Record<string, unknown>) : undefined;
      const own = key ?? Object.keys(values ?? {})[0];
      if (values === undefined || own === undefined) return new Rejection("The type");
      output = values[own];
    }
    return this.use.without?.includes(output as null) ? new Rejection("The type") : output;
  }

  generate(source: Source): unknown {
    const { narrower } = this;
    const start = source.links?.events.length;
    if (this.verbatim.isPlanned(source.upcoming())) return this.replay(source);
    return source.drawAccepted(this.inner, (input) => {
      const output = this.judge(input);
      if (narrower === undefined || Rejection.is(output) || isEqual(input, output)) return output;
      // The input was narrowed, and the schema has changed it since.
      const ids = source.links?.events.slice(start).flatMap(({ id }) => id ?? []) ?? [];
      const leaves = new Set(ids.length > 0 ? leavesOf(output) : []);
      const holds = ids.every((id) => leaves.has(id)) && accepts(narrower, output);
      return holds ? output : new Rejection(`The type \`${this.use.narrowed?.name}\``);
    });
  }

  private replay(source: Source): unknown {
    const output = this.judge(this.verbatim.generate(source));
    if (Rejection.is(output)) throw output;
    return output;
  }

  override stored(span: Span): unknown {
    const inner = span.strategy === this.verbatim ? this.verbatim : this.inner;
    const input = inner.stored(span);
    const isUnchanged = (): boolean =>
      fingerprint(remake(this, span).value) === fingerprint(remake(inner, span).value);
    return new Made("schema", [input], () =>
      isUnchanged()
        ? print(input)
        : `${printResult(elidedLike(remake(this, span).value, input))} /* from ${print(input, 200).replaceAll("*/", "*\\/")} */`,
    );
  }

  /** A plain value is an example, or was stored before its type kept to the schema. */
  override fit(value: unknown, fitting: Fitting): Plan {
    const input = inputIn(value);
    const path = this.pathTo(input);
    if (path.length === 0) return this.fitWhole(input, fitting);
    return this.fitAround(value, (whole) => changedAt(whole, path, () => input));
  }

  /** Where `input` belongs in the schema's input. It may be that of the whole schema, or only of the part that is used. */
  private pathTo(input: unknown): Path {
    const { path = [] } = this.use;
    if (path.length === 0 || distance(this.inner, input) === 0) return [];
    const [simplest] = wholesOf(this.inner);
    const paths = [[], ...path.map((_, at) => path.slice(0, at + 1))];
    const distances = paths.map((one) =>
      distance(
        this.inner,
        changedAt(simplest, one, () => input),
      ),
    );
    // A value that fits nowhere is most likely the part itself.
    return paths[distances.lastIndexOf(Math.min(...distances))];
  }

  private fitWhole(input: unknown, fitting: Fitting): Plan {
    try {
      return this.inner.fit(input, fitting);
    } catch (thrown) {
      // A narrowed type has rules that the schema does not check.
      const mayServe = thrown instanceof Misfit && this.narrower === undefined;
      const plan = mayServe && unlessRefused(() => remake(this, this.verbatim.fit(input, fitting)).span);
      if (plan) return plan;
      throw thrown;
    }
  }

  /** The plan of an input that the schema accepts, and that `put` has given the stored parts of `value`. */
  fitAround(value: unknown, put: (whole: unknown) => unknown): Plan {
    for (const whole of wholesOf(this.inner)) {
      const plan = unlessRefused(() => remake(this, this.fitWhole(put(whole), new Fitting())).span);
      if (plan) return plan;
    }
    throw new Misfit(value, "part of a value that its schema accepts");
  }
}
