import type { BaseStrategy } from "../choices/strategy.js";
import type { Schema, SchemaId, SchemaUse } from "../schema.js";
import type { StandardSchema } from "../types/standard-schema.js";
import type { SizeBounds } from "../types/strategy.js";

/** A Standard Schema, such as Zod's. Its values are what `schema` outputs for the values of `input` that it accepts. */
export interface ValidatedSchema {
  kind: "validated";
  input: SchemaId;
  schema: StandardSchema;
  use: SchemaUse;
  /** Descriptions of the values that the Standard Schema allows but `input` does not generate. */
  gaps: string[];
  /** True if the Standard Schema may allow more values than `input` generates, even though `gaps` lists none. */
  isOpen: boolean;
  /** Returns a schema that allows more than `input`, to replay stored inputs that `input` cannot generate. */
  wider(): SchemaId;
}

/** Wraps a strategy that is already built, so that it can go in a table of schemas. */
interface BuiltSchema {
  kind: "built";
  strategy: BaseStrategy<unknown>;
  /** Set if the strategy writes values of schema `of` as text, such as 5 as "5". `like` does the same for `other`. */
  written?: { of: SchemaId; like(other: SchemaId): RuntimeSchema };
}

/** A schema, or one of the kinds that only the runtime adds to a table. */
export type RuntimeSchema = Schema | ((ValidatedSchema | BuiltSchema) & { recursive?: boolean });

/** A file's schemas, plus the schemas that the runtime derives from them. */
export interface SchemaTable {
  readonly schemas: RuntimeSchema[];
  add(schema: RuntimeSchema): SchemaId;
  /** Returns the schema `id`. A reference to a library's schema is first expanded into a "validated" schema. */
  expanded(id: SchemaId): RuntimeSchema;
  /** Builds the strategy for schema `id`. `params` are the parameters of `anyWith`, or a strategy to return as is. */
  build(id: SchemaId, params?: unknown): BaseStrategy<unknown>;
}

/** The parameters of `anyWith` for one schema. */
export type Params = Record<string, unknown> & { size?: SizeBounds; pattern?: string | RegExp };

export const NO_PARAMS: Params = {};

/** Converts `NO_PARAMS` back to `undefined`, so that a wrapper schema can forward its `params` to `build`. */
export const givenParams = (params: Params): Params | undefined =>
  params === NO_PARAMS ? undefined : params;
