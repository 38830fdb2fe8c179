/** Types that come from a schema of Zod, Valibot, ArkType, Effect or Yup, or from any other Standard Schema. */
import type { FileTable, LiveLink, ObjectSchema, Schema } from "../../schema.js";
import { NO_PARAMS, type SchemaTable, type ValidatedSchema } from "../../strategies/schema-table.js";
import { checkKeys } from "../../values/arguments.js";
import type { Extension } from "../extension.js";
import readers from "./on-demand.js";

export interface Schemas extends Extension {
  /** Loads the library schema that `schema` links to, and translates it into one of our schemas. */
  expand(
    schema: Extract<Schema, { kind: "standard" }>,
    table: SchemaTable,
    file?: FileTable,
  ): ValidatedSchema;
}

/** Whether any field's type is taken from inside a library's schema, as `z.infer<typeof Order>["id"]` is. */
function hasSchemaFields({ schemas: all }: SchemaTable, { fields }: ObjectSchema<LiveLink>): boolean {
  return fields.some(({ value }) => {
    const schema = all[value];
    const arms = schema.kind === "union" ? schema.arms.map((arm) => all[arm]) : [schema];
    return arms.some((arm) => arm.kind === "standard" && arm.path?.length);
  });
}

export const schemas: Schemas = {
  kinds: {
    validated(schema, table, params) {
      checkKeys(params, [], "parameter of a type from a schema");
      return readers.standardStrategy(schema, table);
    },
    object: (schema, table, params) =>
      params === NO_PARAMS && hasSchemaFields(table, schema) ? readers.projected(table, schema) : undefined,
  },
  expand(schema, table, file) {
    const value = (schema.members ?? []).reduce((outer, name) => Object(outer)[name], schema.schema());
    return readers.readStandard(value, schema, table, file);
  },
};
