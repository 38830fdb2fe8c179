import { accepts, Fitting } from "../../choices/fitting.js";
import { isPlainObject, Made, tagOf } from "../../values/made.js";
import { fingerprint } from "../../values/fingerprint.js";
import type { Plan, Span } from "../../choices/span.js";
import { remake, Source } from "../../choices/source.js";
import { Rejection } from "../../choices/rejection.js";
import { warn } from "../../platform.js";
import type { SchemaUse } from "../../schema.js";
import { BaseStrategy, Wrapper } from "../../choices/strategy.js";
import { cut, elidedKeys, print, printResult } from "../../values/print.js";
import { refuse } from "../../values/arguments.js";
import type { StandardSchema } from "../../types/standard-schema.js";
import { describeThrown } from "../../values/thrown.js";

/** A strategy whose values pass through a Standard Schema's own `validate`. */

interface Validation {
  value?: unknown;
  issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[];
}

/** It is said, once, if fewer than this share of so many values are accepted. */
const THIN = { tried: 1000, share: 0.1 };

export function checkSchema(schema: unknown, name: string): StandardSchema {
  const isSchema = typeof (schema as StandardSchema | undefined)?.["~standard"]?.validate === "function";
  return isSchema
    ? (schema as StandardSchema)
    : refuse(name, "a Standard Schema, as Zod, Valibot and ArkType make", schema);
}

function describe([{ message, path = [] }]: NonNullable<Validation["issues"]>): string {
  const place = Array.from(path, (step) => String(typeof step === "object" ? step.key : step)).join(".");
  return cut(place ? `${place}: ${message}` : message, 200);
}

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

  constructor(
    input: BaseStrategy<unknown>,
    private readonly schema: StandardSchema,
    private readonly use: SchemaUse,
    private readonly hasJsonSchema: boolean,
    /** The type that narrows the schema, if there is one. */
    private readonly narrower: BaseStrategy<unknown> | undefined,
  ) {
    super(input);
  }

  private validate(input: unknown): Validation {
    const { schema } = this;
    try {
      const result = schema["~standard"].validate(input) as Validation | Promise<Validation>;
      if (!("then" in result)) return result;
      result.catch(() => {});
      // Zod also answers with a promise when a transform throws.
      (schema as { parse?(input: unknown): unknown }).parse?.(input);
    } catch (thrown) {
      if (!/\bparseAsync\b/.test(String(thrown)))
        return { issues: [{ message: `it threw ${describeThrown(thrown)}` }] };
    }
    throw new TypeError(
      "This schema has an async refinement or transform. Values are made at once, so none can be waited for.\n" +
        "Generate from the schema without it, and `assume` its condition in the property.",
    );
  }

  private judge(input: unknown): unknown {
    const { issues, value } = this.validate(input);
    if (!issues) this.accepted++;
    if (++this.tried === THIN.tried && this.accepted < THIN.tried * THIN.share)
      warn(`A schema refused ${this.tried - this.accepted} of ${this.tried} values. ${this.advice}`);
    if (issues) return new Rejection(`The schema (${describe(issues)})`);
    let output = this.use.givesInput ? input : value;
    for (const key of this.use.path ?? []) {
      if (!((key ?? 0) in Object(output))) return new Rejection("The type");
      output = (output as Record<string, unknown>)[key ?? 0];
    }
    return this.use.without?.includes(output as null) ? new Rejection("The type") : output;
  }

  private get advice(): string {
    return this.hasJsonSchema
      ? "A refinement, or any rule that JSON Schema cannot state, can only filter. State it as a bound or a regex, or build such values with `map`."
      : "It offers no JSON Schema, so its rules can only filter. Use Zod 4, or install @valibot/to-json-schema for Valibot, or `register` a strategy.";
  }

  generate(source: Source): unknown {
    const { narrower } = this;
    const start = source.links?.events.length;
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

  override stored(span: Span): unknown {
    const input = this.inner.stored(span);
    const isUnchanged = (): boolean =>
      fingerprint(remake(this, span).value) === fingerprint(remake(this.inner, span).value);
    return new Made("schema", [input], () =>
      isUnchanged()
        ? print(input)
        : `${printResult(elidedLike(remake(this, span).value, input))} /* from ${print(input, 200).replaceAll("*/", "*\\/")} */`,
    );
  }

  /** A plain value is an example, or was stored before its type kept to the schema. */
  override fit(value: unknown, fitting: Fitting): Plan {
    return this.inner.fit(value instanceof Made && value.maker === "schema" ? value.from[0] : value, fitting);
  }
}
