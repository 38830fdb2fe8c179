import type { Schema, SchemaId } from "../../schema.js";

/** A place in the type of a schema's input. It speaks where JSON Schema cannot. */
export class StaticType {
  /** What the place may be, with unions taken apart. */
  private readonly arms: SchemaId[];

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
