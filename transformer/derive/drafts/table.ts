import type { SchemaId } from "../../../runtime/schema.js";
import { memo } from "../../compiler/compiler.js";
import { keyOf, type Draft } from "./link.js";

/** The schemas of one file.  Equal ones are stored once. */
export class Table {
  readonly schemas: Draft[] = [];
  private readonly interned = new Map<string, SchemaId>();

  intern(schema: Draft): SchemaId {
    return memo(this.interned, keyOf(schema), () => this.schemas.push(schema) - 1);
  }
}
