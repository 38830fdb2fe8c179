import type { SchemaId } from "../../schema.js";
import type { RuntimeSchema as Schema } from "../table.js";

/** A place in the type of a schema's input. It speaks where JSON Schema cannot. */
export class StaticType {
  /** What the place may be, with unions taken apart. */
  readonly arms: SchemaId[];

  constructor(
    private readonly table: readonly Schema[],
    ids: readonly (SchemaId | undefined)[],
  ) {
    const reached = new Set(ids.filter((id) => id !== undefined));
    for (const id of reached) {
      const schema = table[id];
      if (schema.kind === "union") for (const arm of schema.arms) reached.add(arm);
    }
    this.arms = [...reached].filter((id) => table[id].kind !== "union");
  }

  private inside(pick: (schema: Schema) => (SchemaId | undefined)[]): StaticType {
    return new StaticType(
      this.table,
      this.arms.flatMap((id) => pick(this.table[id])),
    );
  }

  /** With no key, the values of its index signatures. */
  field(key?: string): StaticType {
    return this.inside((schema) => {
      if (schema.kind !== "object") return [];
      const field = schema.fields.find((one) => one.key === key);
      return field ? [field.value] : (schema.indexes ?? []).map(({ value }) => value);
    });
  }

  /** Whether some arm may go without the field `key`. */
  mayLack(key: string): boolean {
    return this.arms.some((id) => {
      const schema = this.table[id];
      return schema.kind === "object" && schema.fields.some((field) => field.key === key && field.optional);
    });
  }

  /** The arm that is the constant `value`. It has a name if it is an enum's member. */
  constant(value: unknown): SchemaId | undefined {
    return this.arms.find((id) => {
      const schema = this.table[id];
      return schema.kind === "constant" && !schema.link && schema.value === value;
    });
  }

  item(position = 0): StaticType {
    return this.inside((schema) =>
      schema.kind === "array" ? [schema.item] : schema.kind === "tuple" ? [schema.items[position]] : [],
    );
  }

  argument(position: number): StaticType {
    return this.inside((schema) => (schema.kind === "builtin" ? [schema.of[position]] : []));
  }

  /** Among the arms of a union, those that JSON has are described by the others, and are left out. */
  ids(isAmongOthers: boolean): SchemaId[] {
    const isJson = (schema: Schema): boolean =>
      schema.kind === "constant"
        ? schema.value !== undefined && typeof schema.value !== "bigint"
        : /^(?:number|string|array|tuple|object)$/.test(schema.kind);
    const others = this.arms.filter((id) => !isJson(this.table[id]));
    return isAmongOthers && others.length > 0 ? others : this.arms;
  }
}
