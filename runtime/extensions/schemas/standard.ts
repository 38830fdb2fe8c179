/** Makes the strategies of a Standard Schema. */
import type { BaseStrategy } from "../../choices/strategy.js";
import { editionNumbered } from "../../editions.js";
import type { FileTable, LiveLink, SchemaId, SchemaUse } from "../../schema.js";
import type { StandardSchema } from "../../types/standard-schema.js";
import type { SchemaTable, ValidatedSchema } from "../../strategies/schema-table.js";
import { Verbatim } from "./earlier-inputs.js";
import { InputType } from "./input-type.js";
import { Narrowing } from "./narrowing.js";
import { nearMisses } from "./near-misses.js";
import { Reading, type Foreign, type Read } from "./reading.js";
import { StaticType } from "./static-type.js";
import { jsonSchemaOf, Translation } from "./libraries/translation.js";
import { readValibot, valibotPart } from "./libraries/valibot.js";
import { Validated } from "./validated.js";
import { checkSchema, EFFECT_ADVICE, fromEffect, validate } from "./validation.js";
import { Dto } from "./libraries/class-validator/metadata.js";
import { readDto } from "./libraries/class-validator/reader.js";
import { readYup, tolerant } from "./libraries/yup.js";
import { readZod, zodPart } from "./libraries/zod.js";
import { readZod3, zod3Part } from "./libraries/zod3.js";
import type { Reader } from "./libraries/parts.js";

interface Library {
  /** Translates a library's schema into our schema of the inputs that it accepts. */
  read: Reader;
  /**
   * Returns the schema of the field `key` of `node`, or of its items if `key` is `null`. Returns `undefined` if that
   * schema cannot be used alone, as when `node` adds a refinement or a transform.
   */
  part(node: Foreign, key: string | null): Foreign;
}

function readOther(reading: Reading, node: Foreign, type: StaticType): Read {
  const json = jsonSchemaOf(node);
  // JSON Schema measures a string's length in code points, but ArkType and Effect count UTF-16 code units.
  const counts = /^(?:arktype|effect)$/.test(node["~standard"].vendor) ? "codeUnits" : "codePoints";
  if (json) return new Translation(reading, counts).read(json, type);
  reading.gaps.add(
    "it offers no JSON Schema, so its rules can only filter" +
      (node["~standard"].vendor === "effect" ? `. ${EFFECT_ADVICE}` : ""),
  );
  if (type.arms.length > 0) return reading.anyOf(type.arms);
  throw new TypeError(
    "This schema offers no JSON Schema, and the type of its input is unknown here.\n" +
      "Call `fromSchema` on the schema itself, in a TypeScript file that arbitype transforms.",
  );
}

function libraryOf(node: Foreign): Library {
  const { vendor } = node["~standard"];
  if (node instanceof Dto) return { read: readDto, part: () => undefined };
  if (node._zod) return { read: readZod, part: zodPart };
  if (vendor === "zod" && node._def) return { read: readZod3, part: zod3Part };
  if (vendor === "valibot" && node.kind === "schema") return { read: readValibot, part: valibotPart };
  if (vendor === "yup" && node.describe) return { read: readYup, part: () => undefined };
  const isPlain =
    vendor === "arktype" &&
    !node.includesTransform &&
    !node.includesContextualPredicate &&
    !node.inner?.predicate;
  return { read: readOther, part: (whole, key) => (isPlain ? whole.get(key ?? 0) : undefined) };
}

/**
 * Removes the arms of `input` that the user's type would always reject. These are a `null` or `undefined` that the type
 * excludes, and an object that lacks the field `path[0]`, which the type selects as in `Order["id"]`.
 */
function withoutUnused(
  reading: Reading,
  input: Read,
  schema: StandardSchema,
  { path = [], without = [] }: SchemaUse,
): Read {
  const isUnchanged = (value: unknown): boolean => validate(schema, value).value === value;
  if (path.length === 0) return reading.without(input, without.filter(isUnchanged));
  const arms = reading.armsOf(input);
  const holders = arms.filter((arm) => {
    const own = reading.table.schemas[arm];
    return own.kind !== "object" || own.indexes || own.fields.some(({ key }) => key === path[0]);
  });
  return reading.changes === 0 && holders.length < arms.length ? reading.anyOf(holders) : input;
}

/**
 * Translates the library schema `given` into a `ValidatedSchema`. `file` is the transformer's table for the file that
 * uses the schema, or `undefined` if the call was not transformed.
 */
export function readStandard(
  given: unknown,
  { dto, ...use }: SchemaUse & { dto?: Record<string, LiveLink> },
  table: SchemaTable,
  file: FileTable | undefined,
): ValidatedSchema {
  if (dto) given = new Dto(given, dto, use.isInvalid === true);
  const isEffect = use.path && !use.givesInput && "ast" in Object(given) && !("~standard" in Object(given));
  let schema = isEffect
    ? fromEffect(given)
    : checkSchema(given, use.path ? "What a type is inferred from" : "The argument of `fromSchema`");
  let type = new StaticType(table.schemas, [use.input]);
  // `path` selects part of the schema, as in `z.infer<typeof Order>["address"]["city"]`. Descend into sub-schemas as
  // far as possible. Any keys that remain are looked up in each generated value.
  const path = [...(use.path ?? [])];
  for (
    let part;
    path.length > 0 && (part = libraryOf(schema).part(schema, path[0]))?.["~standard"];
    path.shift()
  )
    [schema, type] = [part, path[0] === null ? type.item() : type.field(path[0])];
  const reading = new Reading(table, editionNumbered(file?.edition).hasMultilineText ? "lines" : undefined);
  let input = libraryOf(schema).read(reading, schema, type);
  if (input === undefined)
    throw new RangeError(`This schema has no value${reading.reason ? `: ${reading.reason}` : ""}.`);
  if (use.givesInput && reading.changes > 0) input = new InputType(reading).of(input, type) ?? input;
  input = withoutUnused(reading, input, schema, { ...use, path }) ?? input;
  const { narrowed } = use;
  if (narrowed && path.length === 0)
    input = new Narrowing(table).of(input, new StaticType(table.schemas, [narrowed.from]), narrowed.to);
  if (input === undefined) {
    throw new RangeError(
      `No input of this schema has the type \`${narrowed?.name}\`. Either the two contradict each other, or the schema transforms a part that the type narrows.\n` +
        "Put the rule in the schema, or `draw` from `fromSchema(...)` with `filter` or `map`.",
    );
  }
  const gaps = [...reading.gaps, ...(use.givesInput ? reading.inputGaps : [])];
  // `wider` builds a more permissive schema, for replaying stored inputs that `input` cannot generate. If the property
  // receives the input itself (`givesInput`), the input must have its static type. If the property receives the output,
  // any input that passes validation will do.
  const wider = (): SchemaId =>
    reading.anyOf([
      ...type.arms,
      use.givesInput && !type.isUnknown ? undefined : reading.anything(),
    ]) as SchemaId;
  const judge = use.path && schema["~standard"].vendor === "yup" ? tolerant(schema) : schema;
  return {
    kind: "validated",
    input,
    schema: judge,
    use: { ...use, path },
    gaps,
    isOpen: reading.isOpen,
    wider,
  };
}

export function standardStrategy(
  { input, schema, use, gaps, isOpen, wider }: ValidatedSchema,
  table: SchemaTable,
): BaseStrategy<unknown> {
  if (use.isInvalid) return nearMisses(table, input, schema);
  let widened: BaseStrategy<unknown> | undefined;
  const strategy = new Validated(
    table.build(input),
    schema,
    use,
    gaps,
    use.narrowed && table.build(use.narrowed.to),
    new Verbatim(() => (widened ??= table.build(wider()))),
  );
  if (isOpen || gaps.length > 0) strategy.count = Infinity;
  return strategy;
}
