/**
 * Restricts generated inputs to a schema's static input type. A schema that converts can accept more than that type
 * allows: `z.coerce.number<number>()` accepts `true`.
 */
import type { SchemaId } from "../../schema.js";
import type { RuntimeSchema } from "../../strategies/schema-table.js";
import { familyOf } from "./narrowing.js";
import type { Read, Reading } from "./reading.js";
import type { StaticType } from "./static-type.js";

/**
 * The kinds of value, as `familyOf` names them, that a conversion can accept or produce. An arm of such a kind is
 * dropped if the static type has no arm of that kind.
 */
const PLAIN = /^(?:undefined|null|boolean|number|bigint|string|Date|object|array)$/;

/** Restricts the inputs that were read from a schema to their static type. If that type is `unknown`, all are kept. */
export class InputType {
  private readonly known = new Map<string, Read>();

  constructor(private readonly reading: Reading) {}

  of(id: Read, type: StaticType): Read {
    if (id === undefined || type.isUnknown) return id;
    const { reading } = this;
    const key = `${id} ${type.arms.join()}`;
    if (this.known.has(key)) return this.known.get(key);
    // Reserve an id first, since a recursive schema reaches the same `key` again before the result is known.
    const place = reading.table.add({ kind: "union", arms: [] });
    this.known.set(key, place);
    // If no arm is left, generate the static type's values instead, and let validation filter them.
    const result =
      reading.anyOf(reading.armsOf(id).map((arm) => this.ofArm(arm, type))) ?? reading.anyOf(type.arms);
    reading.table.schemas[place] = { kind: "union", arms: reading.armsOf(result) };
    this.known.set(key, result);
    return result;
  }

  private ofArm(id: SchemaId, type: StaticType): Read {
    const { table } = this.reading;
    const own = table.schemas[id];
    const family = own.kind === "built" ? "string" : familyOf(own);
    const alike = type.arms.filter((arm) => familyOf(table.schemas[arm]) === family);
    if (alike.length === 0) return PLAIN.test(family) ? undefined : id;
    if (alike.every((arm) => table.schemas[arm].kind === "constant"))
      return own.kind === "constant" ? type.constant(own.value) : this.reading.anyOf(alike);
    const inside = this.inside(own, type);
    return inside === own ? id : table.add(inside);
  }

  private inside(own: RuntimeSchema, type: StaticType): RuntimeSchema {
    const { reading } = this;
    const part = (id: SchemaId, at: StaticType): SchemaId => this.of(id, at) ?? id;
    if (own.kind === "array") return { ...own, item: this.of(own.item, type.item()) };
    if (own.kind === "tuple")
      return {
        ...own,
        items: own.items.map((item, at) => part(item, at === own.rest ? type.restAt(at) : type.item(at))),
      };
    if (own.kind === "builtin") return { ...own, of: own.of.map((id, at) => part(id, type.argument(at))) };
    if (own.kind !== "object") return own;
    const fields = own.fields.map((field) => {
      const key = field.key as string;
      const optional = field.optional && (type.mayLack(key) || type.field(key).isUnknown);
      const mayBeUndefined = optional && reading.armsOf(field.value).includes(reading.constant(undefined));
      const value = reading.anyOf([
        mayBeUndefined ? reading.constant(undefined) : undefined,
        part(field.value, type.field(key)),
      ]);
      return { ...field, optional, value: value ?? field.value };
    });
    const indexes = own.indexes?.map(({ key, value }) => ({ key, value: part(value, type.field()) }));
    return { ...own, fields, indexes };
  }
}
