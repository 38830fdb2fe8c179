import type { BaseStrategy } from "../choices/strategy.js";
import type { Schema, SchemaId, SchemaUse } from "../schema.js";
import type { StandardSchema } from "../types/standard-schema.js";
import type { SizeBounds } from "../types/strategy.js";

/** The values of `input` that a library's schema accepts, as it returns them. */
export interface ValidatedSchema {
  kind: "validated";
  input: SchemaId;
  schema: StandardSchema;
  use: SchemaUse;
  /** What the schema has and `input` lacks, in words. */
  gaps: string[];
  /** It may have more than `input` does, though nothing is known to be lacking. */
  isOpen: boolean;
  /** What can make any input that was ever stored for the schema. */
  wider(): SchemaId;
}

/** A strategy as it is. */
interface BuiltSchema {
  kind: "built";
  strategy: BaseStrategy<unknown>;
  /** Where it writes the values of a schema as text: that schema, and how to do the same with another. */
  written?: { of: SchemaId; like(other: SchemaId): RuntimeSchema };
}

/** A schema, or one of the kinds that only the runtime adds to a table. */
export type RuntimeSchema = Schema | ((ValidatedSchema | BuiltSchema) & { recursive?: boolean });

/** A file's schemas, to which the runtime adds those that it works out from them. */
export interface SchemaTable {
  readonly schemas: RuntimeSchema[];
  add(schema: RuntimeSchema): SchemaId;
  /** The schema `id`. One that names a library's schema comes as the "validated" one that was read from that. */
  expanded(id: SchemaId): RuntimeSchema;
  /** `params` are those of `anyWith`. A strategy in their place is used as it is. */
  build(id: SchemaId, params?: unknown): BaseStrategy<unknown>;
}

/** The parameters of `anyWith` for one schema. */
export type Params = Record<string, unknown> & { size?: SizeBounds; pattern?: string | RegExp };

export const NO_PARAMS: Params = {};

/** `params` as `build` takes them, for a schema that hands them on to its one part. */
export const givenParams = (params: Params): Params | undefined =>
  params === NO_PARAMS ? undefined : params;
