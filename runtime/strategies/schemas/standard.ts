/** Reads a Standard Schema into our own schemas. */
import { editionNumbered } from "../../editions.js";
import type { FileTable, Schema, SchemaUse } from "../../schema.js";
import type { StandardSchema } from "../../types/standard-schema.js";
import type { SchemaTable, ValidatedSchema } from "../table.js";
import { Narrowing } from "./narrowing.js";
import { StaticType } from "./static-type.js";
import { Translation } from "./translation.js";
import { jsonSchemaOf, partOf } from "./vendors.js";

/** `file` is what the transformer knows of the schema's place. An untransformed call has none. */
export function readStandard(
  whole: StandardSchema,
  use: SchemaUse,
  table: SchemaTable,
  file: FileTable | undefined,
): ValidatedSchema {
  let [schema, type] = [whole, new StaticType(table.schemas, [use.input])];
  // What is left of the path is taken from each value.
  const path = [...(use.path ?? [])];
  for (let part; path.length > 0 && (part = partOf(schema, path[0])); path.shift())
    [schema, type] = [part, path[0] === null ? type.item() : type.field(path[0])];
  const json = jsonSchemaOf(schema, file?.location);
  if (json === undefined && use.input === undefined) {
    throw new TypeError(
      "This schema offers no JSON Schema, and the type of its input is unknown here.\n" +
        "Call `fromSchema` on the schema itself, in a TypeScript file that arbitype transforms.",
    );
  }
  const alphabet = editionNumbered(file?.edition).hasMultilineText ? "lines" : undefined;
  let input = new Translation(table.schemas as Schema[], alphabet).document(json, type);
  if (input === undefined) throw new RangeError("This schema has no value.");
  const { narrowed } = use;
  if (narrowed && path.length === 0)
    input = new Narrowing(table).of(input, new StaticType(table.schemas, [narrowed.from]), narrowed.to);
  if (input === undefined) {
    throw new RangeError(
      `No input of this schema has the type \`${narrowed?.name}\`. Either the two contradict each other, or the schema transforms a part that the type narrows.\n` +
        "Put the rule in the schema, or `draw` from `fromSchema(...)` with `filter` or `map`.",
    );
  }
  return { kind: "validated", input, schema, use: { ...use, path }, hasJsonSchema: json !== undefined };
}
