import type { BaseStrategy } from "../choices/strategy.js";
import type { Pass } from "../shrink/shrinker.js";
import type { Params, RuntimeSchema, SchemaTable } from "../strategies/schema-table.js";

type Kind = RuntimeSchema["kind"];

/** Makes the strategy for a schema, or returns `undefined` to leave it to the next extension and then the core. */
export type Build<K extends Kind = Kind> = (
  schema: Extract<RuntimeSchema, { kind: K }>,
  table: SchemaTable,
  params: Params,
) => BaseStrategy<unknown> | undefined;

/** A part of the runtime, such as `Calls`, that plain data does not need. `runtime/extensions.ts` lists them all. */
export interface Extension {
  /** The kinds of schema that it builds. */
  readonly kinds?: { readonly [K in Kind]?: Build<K> };
  /** Its shrink passes. The `first` ones run before items are deleted, and the `later` ones once the case is small. */
  readonly passes?: { readonly first?: readonly Pass[]; readonly later?: readonly Pass[] };
}
