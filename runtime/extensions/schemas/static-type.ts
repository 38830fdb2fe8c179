import type { SchemaId, TupleSchema } from "../../schema.js";
import type { RuntimeSchema as Schema } from "../../strategies/schema-table.js";

/**
 * The static type of a library schema's input, or of one part of that input. Values are generated from this type where
 * the library schema has only a function that cannot be inspected, such as a custom check.
 */
export class StaticType {
  static readonly NONE = new StaticType([], []);

  /** The arms of the type, with nested unions flattened. */
  readonly arms: SchemaId[];

  constructor(
    private readonly table: readonly Schema[],
    ids: readonly (SchemaId | undefined)[],
    /** True if the schema being read is one arm of a union, while this is the type of the whole union. */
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

  /** Whether the type is `unknown` or `any`, or is not available. */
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

  /** The type of the field `key`, or of the index signatures' values if `key` is omitted or is not declared. */
  field(key?: string): StaticType {
    return this.inside((schema) => {
      if (schema.kind !== "object") return [];
      const field = schema.fields.find((one) => one.key === key);
      return field ? [field.value] : (schema.indexes ?? []).map(({ value }) => value);
    });
  }

  /** Whether the field `key` is optional in some arm. */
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

  /** The array type of a tuple's rest element at `position`, such as `B[]` in `[A, ...B[]]`. */
  restAt(position: number): StaticType {
    return this.inside((schema) =>
      schema.kind === "tuple" && schema.rest === position ? [schema.items[position]] : [],
    );
  }

  argument(position: number): StaticType {
    return this.inside((schema) => (schema.kind === "builtin" ? [schema.of[position]] : []));
  }

  /**
   * The arms to generate for an opaque schema. If that schema is one arm of a union, the JSON kinds are left out, since
   * the union's other arms describe them: of `string | URL`, only `URL` is kept. If that would leave nothing, or the
   * type is unknown, all arms are kept.
   */
  ids(): SchemaId[] {
    const isJson = (schema: Schema): boolean =>
      /^(?:constant|number|string|array|tuple|object)$/.test(schema.kind);
    const others = this.arms.filter((id) => !isJson(this.table[id]));
    return this.isArm && !this.isUnknown && others.length > 0 ? others : this.arms;
  }
}
