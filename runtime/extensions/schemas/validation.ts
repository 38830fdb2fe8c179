/** Validates a value with a Standard Schema, synchronously. */
import type { StandardSchema } from "../../types/standard-schema.js";
import { refuse } from "../../values/arguments.js";
import { cut } from "../../values/print.js";
import type { Foreign } from "./reading.js";

export interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

/** The result of a validation. `issues` is set if the schema rejected the value, and `crash` if the schema threw. */
export interface Validation {
  value?: unknown;
  issues?: readonly Issue[];
  crash?: { thrown: unknown };
}

/** Methods that some libraries offer in addition to the Standard Schema interface. */
interface Extras {
  parse?(input: unknown): unknown;
  validateSync?(input: unknown): unknown;
}

/** Matches the errors that Zod and Yup throw when synchronous validation reaches an async rule. */
export const ASYNC = /\bparseAsync\b|returned a Promise during a synchronous/;

export const EFFECT_ADVICE =
  "Pass Effect's through `Schema.toStandardJSONSchemaV1` and then `Schema.toStandardSchemaV1`, or in version 3 `Schema.standardSchemaV1`";

export function checkSchema(schema: unknown, name: string): StandardSchema {
  if (typeof (schema as StandardSchema | undefined)?.["~standard"]?.validate === "function")
    return schema as StandardSchema;
  const hint = "ast" in Object(schema) ? `. ${EFFECT_ADVICE}` : "";
  return refuse(name, `a Standard Schema, as Zod, Valibot and ArkType make${hint}`, schema);
}

/** Wraps an Effect schema as a Standard Schema that checks decoded values, using `makeOption` or `make`. */
export function fromEffect(schema: Foreign): StandardSchema {
  const validate = (value: unknown): Validation => {
    try {
      const made = schema.makeOption?.(value) ?? { value: schema.make ? schema.make(value) : value };
      return "value" in made ? { value: made.value } : { issues: [{ message: "a check failed" }] };
    } catch (thrown) {
      return { issues: [thrown as Error] };
    }
  };
  return { "~standard": { vendor: "effect", validate } } as StandardSchema;
}

export function describeIssue([{ message, path = [] }]: readonly Issue[]): string {
  const place = Array.from(path, (step) => String(typeof step === "object" ? step.key : step)).join(".");
  return cut(place ? `${place}: ${message}` : message, 200);
}

/** Validates `input` synchronously. Throws a `TypeError` if the schema can only validate asynchronously. */
export function validate(schema: StandardSchema & Extras, input: unknown): Validation {
  try {
    // Yup's `validate` is async whatever the schema.
    if (schema.validateSync) return { value: schema.validateSync(input) };
    const result = schema["~standard"].validate(input) as Validation | Promise<Validation>;
    if (!("then" in result)) return result;
    result.catch(() => {});
    // Zod also returns a promise when a refinement throws. Call `parse` to tell that apart from an async rule.
    schema.parse?.(input);
  } catch (thrown) {
    if (schema.validateSync && (thrown as Error)?.name === "ValidationError")
      return { issues: [thrown as Error] };
    if (!ASYNC.test(String(thrown))) return { crash: { thrown } };
  }
  const cause = /^(?:zod|valibot|yup)$/.test(schema["~standard"].vendor)
    ? "This schema has an async refinement or transform"
    : "This schema's `validate` returned a promise, because one of its rules is async or because it always does";
  throw new TypeError(
    `${cause}. Values are made at once, so none can be waited for.\n` +
      "Generate from a schema without the async part, or from its type, and `assume` the condition in the property.",
  );
}

export function isAccepted(schema: StandardSchema, input: unknown): boolean {
  const { issues, crash } = validate(schema, input);
  return !issues && !crash;
}
