import type { SchemaId } from "../../../runtime/schema.js";
import { memo } from "../../compiler/compiler.js";
import { keyOf, type Draft } from "./link.js";
import { referencesOf } from "./references.js";

/** The schemas of one file.  Equal ones are stored once. */
export class Table {
  readonly schemas: Draft[] = [];
  private readonly interned = new Map<string, SchemaId>();

  /** The ids reachable from `roots`. The parts of a schema are followed only if `enters` returns true for it. */
  reachable(roots: readonly SchemaId[], enters: (schema: Draft) => boolean = () => true): SchemaId[] {
    const reached = new Set(roots);
    for (const id of reached)
      for (const part of enters(this.schemas[id]) ? referencesOf(this.schemas[id]) : []) reached.add(part);
    return [...reached];
  }

  intern(schema: Draft): SchemaId {
    return memo(this.interned, keyOf(schema), () => this.schemas.push(schema) - 1);
  }
}
