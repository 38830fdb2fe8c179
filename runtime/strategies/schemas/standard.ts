import { Validated } from "./validated.js";
import { Translation } from "./translation.js";
import { editionNumbered } from "../../editions.js";
import { StaticType } from "./static-type.js";
import { jsonSchemaOf, partOf } from "./vendors.js";
import type { StandardSchema } from "../../types/standard-schema.js";
import { BaseStrategy } from "../../choices/strategy.js";
import type { FileTable, Schema, SchemaId, SchemaUse } from "../../schema.js";

/** Builds the strategy of a Standard Schema. */

/** What the transformer knows of the schema's place. An untransformed call has none of it. */
export interface Surroundings {
  table: readonly Schema[];
  file: FileTable | undefined;
  build(table: readonly Schema[], id: SchemaId): BaseStrategy<unknown>;
}

export function standardStrategy(
  whole: StandardSchema,
  use: SchemaUse,
  { table: known, file, build }: Surroundings,
): BaseStrategy<unknown> {
  let [schema, type] = [whole, new StaticType(known, [use.input])];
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
  const table = [...known];

  const alphabet = editionNumbered(file?.edition).hasMultilineText ? "lines" : undefined;
  const id = new Translation(table, alphabet).document(json, type);
  if (id === undefined) throw new RangeError("This schema has no value.");
  return new Validated(build(table, id), schema, { ...use, path }, json !== undefined);
}
