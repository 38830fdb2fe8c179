/** A strategy whose values pass through a Standard Schema's own `validate`. */
import { accepts, Fitting, Misfit } from "../../choices/fitting.js";
import { isPlainObject, Made } from "../../values/made.js";
import { isSameStructure } from "../../values/fingerprint.js";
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
import { linksOf } from "../refs/links.js";

/** A run warns once if the schema accepts less than `share` of the first `tried` inputs. */
const THIN = { tried: 1000, share: 0.1 };

/** How many inputs a schema has validated, accepted and thrown on in one run. */
interface Counts {
  tried: number;
  accepted: number;
  crashed: number;
}

const noCounts = (): Counts => ({ tried: 0, accepted: 0, crashed: 0 });

function leavesOf(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null) return [value];
  return (Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.values(value)).flatMap(
    leavesOf,
  );
}

/**
 * Copies the schema's `output` for printing. A report omits the fields of `input` that make no difference to the
 * failure, and the copy is marked so that the same fields are omitted from it.
 */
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

/**
 * Generates inputs and validates them with the schema. A value is stored as the schema's input, so a stored failure
 * replays through the current version of the schema.
 */
export class Validated extends Wrapper<unknown, unknown> {
  constructor(
    input: BaseStrategy<unknown>,
    private readonly schema: StandardSchema,
    private readonly use: SchemaUse,
    /** Descriptions, for warnings, of the values that the schema allows but `input` never generates. */
    private readonly gaps: readonly string[],
    /** The strategy of the user's type, if it narrows the schema's type, as `z.infer<typeof Age> & Int<1, 9>` does. */
    private readonly narrower: BaseStrategy<unknown> | undefined,
    private readonly verbatim: Verbatim,
  ) {
    super(input);
  }

  /** Counts one validation, and warns once per run about each of: gaps, a low acceptance rate, and a crash. */
  private note(counts: Counts, input: unknown, { issues, crash }: ReturnType<typeof validate>): void {
    if (counts.tried === 0)
      for (const gap of this.gaps)
        warnOnce(`Only some values of a schema are generated: ${gap}. Give others in \`examples\`.`);
    if (!issues && !crash) counts.accepted++;
    if (++counts.tried === THIN.tried && counts.accepted < THIN.tried * THIN.share)
      warn(
        `A schema refused ${counts.tried - counts.accepted} of ${counts.tried} values. A refinement, or a rule behind a transform, can only filter. ` +
          "State it as a bound or a regex, or build such values with `map`.",
      );
    if (crash && counts.crashed++ === 0)
      warn(
        `A schema threw where it should have refused, as it would in production. The input was left out: ${print(input, 200)}\n${describeThrown(crash.thrown)}`,
      );
  }

  private judge(input: unknown, { run }: Source): unknown {
    const result = validate(this.schema, input);
    const { issues, value, crash } = result;
    if (run) this.note(run.of(this, noCounts), input, result);
    if (issues) return new Rejection(`The schema (${describeIssue(issues)})`);
    if (crash) return new Rejection(`The schema (it threw ${describeThrown(crash.thrown)})`);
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
    const start = source.ties?.mark();
    if (this.verbatim.isPlanned(source.upcoming())) return this.replay(source);
    return source.drawAccepted(this.inner, (input) => {
      const output = this.judge(input, source);
      if (narrower === undefined || Rejection.is(output) || isSameStructure(input, output)) return output;
      // The input had the narrower type, but the schema transformed it. Check that the output still has that type, and
      // still contains every id that was drawn for the input, since a `Ref` may point at one.
      const ids =
        linksOf(source)
          ?.events.slice(start)
          .flatMap(({ id }) => id ?? []) ?? [];
      const leaves = new Set(ids.length > 0 ? leavesOf(output) : []);
      const holds = ids.every((id) => leaves.has(id)) && accepts(narrower, output);
      return holds ? output : new Rejection(`The type \`${this.use.narrowed?.name}\``);
    });
  }

  private replay(source: Source): unknown {
    const output = this.judge(this.verbatim.generate(source), source);
    if (Rejection.is(output)) throw output;
    return output;
  }

  override stored(span: Span): unknown {
    const inner = span.strategy === this.verbatim ? this.verbatim : this.inner;
    const input = inner.stored(span);
    const isUnchanged = (): boolean => isSameStructure(remake(this, span).value, remake(inner, span).value);
    return new Made("schema", [input], () =>
      isUnchanged()
        ? print(input)
        : `${printResult(elidedLike(remake(this, span).value, input))} /* from ${print(input, 200).replaceAll("*/", "*\\/")} */`,
    );
  }

  /**
   * `value` is either the stored form `schema(input)` or a plain value. A plain value comes from `examples`, or from a
   * failure that was stored before values of this type were generated through the schema.
   */
  override fit(value: unknown, fitting: Fitting): Plan {
    const input = inputIn(value);
    const path = this.pathTo(input);
    if (path.length === 0) return this.fitWhole(input, fitting);
    return this.fitAround(value, (whole) => changedAt(whole, path, () => input));
  }

  /**
   * Finds where a stored `input` best fits in the schema's whole input. If `use.path` is `["address", "city"]`, `input`
   * may be the whole input, an address or a city. The result is then `[]`, `["address"]` or the full path.
   */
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
    // On a tie, take the longest path: a value that fits nowhere is most likely the part at `use.path`.
    return paths[distances.lastIndexOf(Math.min(...distances))];
  }

  private fitWhole(input: unknown, fitting: Fitting): Plan {
    try {
      return this.inner.fit(input, fitting);
    } catch (thrown) {
      // Do not fall back on `verbatim` for a narrowed type, since the schema does not check that type's rules.
      const mayServe = thrown instanceof Misfit && this.narrower === undefined;
      const plan = mayServe && unlessRefused(() => remake(this, this.verbatim.fit(input, fitting)).span);
      if (plan) return plan;
      throw thrown;
    }
  }

  /**
   * Completes a stored `value` that is only part of an input, and returns the plan of a whole input that the schema
   * accepts. `put` inserts the stored part into each candidate input. Throws a `Misfit` if no candidate works.
   */
  fitAround(value: unknown, put: (whole: unknown) => unknown): Plan {
    for (const whole of wholesOf(this.inner)) {
      const plan = unlessRefused(() => remake(this, this.fitWhole(put(whole), new Fitting())).span);
      if (plan) return plan;
    }
    throw new Misfit(value, "part of a value that its schema accepts");
  }
}
