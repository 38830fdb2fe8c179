/**
 * Narrows what was read from a library's schema by a static type, as in `z.infer<typeof Order> & { count: Int<1, 9> }`.
 * Three schemas are walked together: the library's own, its static type, and the narrower static type.
 */
import { accepts } from "../../choices/fitting.js";
import type { ArraySchema, ObjectSchema, SchemaId } from "../../schema.js";
import type { RuntimeSchema, SchemaTable } from "../../strategies/schema-table.js";
import { StaticType } from "./static-type.js";
import { bothRanges, bothSizes, greater, lesser } from "../../values/constraints.js";
import { Unsatisfiable } from "../../values/arguments.js";

/** The id of the narrowed schema, or `undefined` if no value is left. */
type Narrowed = SchemaId | undefined;
type Fields = ObjectSchema<() => unknown>;

/** The broad kind of a schema's values, such as `"string"` or `"Date"`. Only schemas of one family can share values. */
export function familyOf(schema: RuntimeSchema): string {
  if (schema.kind === "constant") return schema.value === null ? "null" : typeof schema.value;
  if (schema.kind === "builtin") return schema.name.replace("AnyDate", "Date");
  return schema.kind === "tuple" ? "array" : schema.kind;
}

export class Narrowing {
  private readonly known = new Map<string, SchemaId>();

  /**
   * `isIntersection` is true when two schemas from a library are combined, instead of one being narrowed by a static
   * type. Two object schemas then give an object with the fields of both.
   */
  constructor(
    private readonly table: SchemaTable,
    private readonly isIntersection = false,
  ) {}

  private anyOf(ids: readonly Narrowed[]): Narrowed {
    const arms = [...new Set(ids)].filter((id) => id !== undefined);
    return arms.length < 2 ? arms[0] : this.table.add({ kind: "union", arms });
  }

  /** The schema `id` without `undefined`. */
  private defined(id: SchemaId): Narrowed {
    const { arms } = new StaticType(this.table.schemas, [id]);
    const others = arms.filter((arm) => familyOf(this.table.schemas[arm]) !== "undefined");
    return others.length === arms.length ? id : this.anyOf(others);
  }

  /**
   * Restricts `own` to the values of the type `narrow`. `wide` is the static type of `own`. Wherever `narrow` equals
   * `wide`, `own` is left unchanged.
   */
  of(own: SchemaId, wide: StaticType, narrow: SchemaId | undefined): Narrowed {
    const { table } = this;
    if (narrow === undefined || narrow === own) return narrow;
    const { arms } = new StaticType(table.schemas, [narrow]);
    if (arms.length === wide.arms.length && arms.every((arm) => wide.arms.includes(arm))) return own;
    const key = `${own} ${narrow}`;
    if (this.known.has(key)) return this.known.get(key);
    // Reserve an id first, since a recursive type reaches the same `key` again before the result is known.
    const id = table.add({ kind: "union", arms: [] });
    this.known.set(key, id);
    const ownArms = new StaticType(table.schemas, [own]).arms;
    const result = this.anyOf(ownArms.flatMap((arm) => arms.map((other) => this.ofArms(arm, wide, other))));
    if (result === undefined) return void this.known.delete(key);
    table.schemas[id] = { kind: "union", arms: [result] };
    return id;
  }

  /** Like `of`, for two schemas that are not unions. */
  private ofArms(ownId: SchemaId, wide: StaticType, narrowId: SchemaId): Narrowed {
    const { table } = this;
    const [own, narrow] = [table.schemas[ownId], table.schemas[narrowId]];
    if (narrow.kind === "target" || narrow.kind === "ref") {
      const of =
        narrow.kind === "ref" ? this.of(ownId, StaticType.NONE, narrow.of) : this.of(ownId, wide, narrow.of);
      return of === undefined ? undefined : table.add({ ...narrow, of });
    }
    const family = familyOf(own);
    if (family !== familyOf(narrow)) return undefined;
    const alike = wide.arms.filter((arm) => familyOf(table.schemas[arm]) === family);
    if (alike.length === 1 && alike[0] === narrowId && narrow.kind !== "constant") return ownId;
    if (own.kind === "constant") return accepts(table.build(narrowId), own.value) ? ownId : undefined;
    if (narrow.kind === "constant") return accepts(table.build(ownId), narrow.value) ? narrowId : undefined;
    try {
      const both = this.both(own, wide, narrow);
      return both && table.add({ ...both, recursive: own.recursive || narrow.recursive });
    } catch (thrown) {
      if (thrown instanceof Unsatisfiable) return undefined;
      throw thrown;
    }
  }

  private both(own: RuntimeSchema, wide: StaticType, narrow: RuntimeSchema): RuntimeSchema | undefined {
    if (own.kind === "number" && narrow.kind === "number")
      return {
        ...own,
        ...bothRanges(own, narrow),
        bits: narrow.bits ?? own.bits,
        nonFinite: own.nonFinite && narrow.nonFinite,
      };
    if (own.kind === "bigint" && narrow.kind === "bigint") return { ...own, ...bothRanges(own, narrow) };
    if (own.kind === "string" && narrow.kind === "string") {
      const patterns = [...(narrow.patterns ?? []), ...(own.patterns ?? [])];
      const formats = [...new Set([...(narrow.formats ?? []), ...(own.formats ?? [])])];
      return {
        ...own,
        ...bothSizes(own, narrow),
        counts: (narrow.minSize ?? narrow.maxSize) === undefined ? own.counts : narrow.counts,
        patterns,
        formats,
        ownFormats: [...(own.ownFormats ?? []), ...(narrow.ownFormats ?? [])],
        alphabet: narrow.alphabet === "char" ? "char" : own.alphabet,
      };
    }
    if (own.kind === "builtin" && narrow.kind === "builtin") {
      const of = own.of.map((part, at) => this.of(part, wide.argument(at), narrow.of[at]));
      const parts = of.includes(undefined) ? [] : (of as SchemaId[]);
      return {
        ...own,
        ...bothSizes(own, narrow),
        of: parts,
        min: greater(own.min, narrow.min),
        max: lesser(own.max, narrow.max),
        step: narrow.step,
      };
    }
    if (own.kind === "object" && narrow.kind === "object") return this.object(own, wide, narrow);
    if (own.kind === "array" && narrow.kind === "array") return this.array(own, wide, narrow);
    if (narrow.kind !== "tuple") return own;
    const itemAt = (at: number): Narrowed =>
      own.kind === "tuple" ? own.items[at] : (own as ArraySchema).item;
    if (own.kind === "tuple" && own.items.length !== narrow.items.length) return undefined;
    const items = narrow.items.map((item, at) => {
      const mine =
        own.kind === "array" && at === narrow.rest
          ? this.table.add({ kind: "array", item: own.item })
          : itemAt(at);
      return mine === undefined ? undefined : this.of(mine, at === narrow.rest ? wide : wide.item(at), item);
    });
    return items.includes(undefined)
      ? undefined
      : { kind: "tuple", items: items as SchemaId[], rest: narrow.rest };
  }

  private array(own: ArraySchema, wide: StaticType, narrow: ArraySchema): RuntimeSchema | undefined {
    const item = own.item === undefined ? undefined : this.of(own.item, wide.item(), narrow.item);
    // If narrowing leaves no possible item, fail. Generating only empty lists would hide the contradiction.
    if (item === undefined && own.item !== undefined && narrow.item !== undefined) return undefined;
    return { ...narrow, ...bothSizes(own, narrow), item, unique: own.unique || narrow.unique };
  }

  private object(own: Fields, wide: StaticType, narrow: Fields): RuntimeSchema | undefined {
    const fields: Fields["fields"] = [];
    for (const field of own.fields) {
      const other = narrow.fields.find(({ key }) => key === field.key);
      const value = other ? this.of(field.value, wide.field(field.key as string), other.value) : field.value;
      if (value === undefined && this.isIntersection && field.optional && other?.optional) continue;
      if (value === undefined) return undefined;
      // A field with a default is optional in the input but required in the output. If the type narrows that field,
      // make the input supply it, since the default may not have the narrower type.
      const isRequired =
        other !== undefined &&
        !other.optional &&
        (this.isIntersection || value !== field.value || wide.mayLack(field.key as string));
      const isDefined = isRequired && !this.isIntersection && this.defined(other.value) === other.value;
      const kept = isDefined ? this.defined(value) : value;
      if (kept === undefined) return undefined;
      fields.push({ ...field, value: kept, optional: field.optional && !isRequired });
    }
    if (this.isIntersection)
      fields.push(...narrow.fields.filter(({ key }) => !own.fields.some((field) => field.key === key)));
    const last = narrow.indexes?.at(-1);
    const indexes = own.indexes?.flatMap(({ key, value }) => {
      const narrowed = last ? this.of(value, wide.field(), last.value) : value;
      return narrowed === undefined ? [] : [{ key, value: narrowed }];
    });
    if (this.isIntersection && !indexes) return { ...narrow, fields, assemble: undefined };
    const { ordered, foreignKeys } = narrow;
    const size = indexes && bothSizes(own, narrow);
    return { ...own, ...size, fields, indexes, ordered, foreignKeys, assemble: undefined };
  }
}
