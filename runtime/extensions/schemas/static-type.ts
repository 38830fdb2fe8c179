import type { SchemaId, TupleSchema } from "../../schema.js";
import type { RuntimeSchema as Schema } from "../../strategies/schema-table.js";

/** A place in the type of a schema's input. It speaks where the schema has only a function. */
export class StaticType {
  static readonly NONE = new StaticType([], []);

  /** What the place may be, with unions taken apart. */
  readonly arms: SchemaId[];

  constructor(
    private readonly table: readonly Schema[],
    ids: readonly (SchemaId | undefined)[],
    /** The place is one arm of a union, and this is the type of the whole union. */
    private readonly isArm = false,
  ) {
    const reached = new Set(ids.filter((id) => id !== undefined));
    for (const id of reached) {
      const schema = table[id];
      if (schema.kind === "union") for (const arm of schema.arms) reached.add(arm);
    }
    this.arms = [...reached].filter((id) => table[id].kind !== "union");
  }

  get asArm(): StaticType {
    return new StaticType(this.table, this.arms, true);
  }

  /** It is `unknown` or `any`, or nothing is known of it. */
  get isUnknown(): boolean {
    const kinds = this.arms.map((id) => this.table[id].kind);
    const all = ["constant", "number", "string", "bigint", "object", "array", "builtin"] as const;
    return kinds.length === 0 || all.every((kind) => kinds.includes(kind));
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
      schema.kind === "array"
        ? [schema.item]
        : schema.kind === "tuple"
          ? this.inTuple(schema, position)
          : schema.kind === "object"
            ? (schema.indexes ?? []).map(({ value }) => value)
            : [],
    );
  }

  private inTuple({ items, rest = Infinity }: TupleSchema, position: number): SchemaId[] {
    return position < rest ? [items[position]] : new StaticType(this.table, [items[rest]]).item().arms;
  }

  /** The list that is spread at `position` of a tuple. */
  restAt(position: number): StaticType {
    return this.inside((schema) =>
      schema.kind === "tuple" && schema.rest === position ? [schema.items[position]] : [],
    );
  }

  argument(position: number): StaticType {
    return this.inside((schema) => (schema.kind === "builtin" ? [schema.of[position]] : []));
  }

  /** Among the arms of a union, those that JSON has are described by the others, and are left out. */
  ids(): SchemaId[] {
    const isJson = (schema: Schema): boolean =>
      /^(?:constant|number|string|array|tuple|object)$/.test(schema.kind);
    const others = this.arms.filter((id) => !isJson(this.table[id]));
    return this.isArm && !this.isUnknown && others.length > 0 ? others : this.arms;
  }
}
