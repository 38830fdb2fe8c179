import type { BaseStrategy } from "../choices/strategy.js";
import type { Schema, SchemaId, SchemaUse } from "../schema.js";
import type { StandardSchema } from "../types/standard-schema.js";
import type { SizeBounds } from "../types/strategy.js";

/** Describes the values of `input` that a library's schema accepts, in the form that the schema outputs. */
export interface ValidatedSchema {
  kind: "validated";
  input: SchemaId;
  schema: StandardSchema;
  use: SchemaUse;
  /** Descriptions of the values that the schema allows but `input` does not generate. */
  gaps: string[];
  /** True if the schema may allow more values than `input` generates, even though no gap is known. */
  isOpen: boolean;
  /** Returns a wider schema than `input`, which covers any input that was ever stored for the library's schema. */
  wider(): SchemaId;
}

/** Wraps a strategy that is already built, so that it can go in a table of schemas. */
interface BuiltSchema {
  kind: "built";
  strategy: BaseStrategy<unknown>;
  /** Set if the strategy serialises the values of schema `of` as text. `like` serialises another schema likewise. */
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
