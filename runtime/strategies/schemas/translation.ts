/** Turns a JSON Schema into our own schemas, so that its constraints are built and not filtered. */
import { isPlainObject } from "../../values/made.js";
import type { Primitive, Schema, SchemaId, StringSchema } from "../../schema.js";
import { asSchema, type JsonSchema, merged, pointedTo } from "./json-schema.js";
import { bigintOf, dateOf, numberOf, stringOf } from "./scalars.js";
import { StaticType } from "./static-type.js";

const ANY_JSON: JsonSchema = {
  anyOf: [
    { type: ["null", "boolean", "number", "string"] },
    { type: "array", items: { $ref: "#" } },
    { type: "object", additionalProperties: { $ref: "#" } },
  ],
};

/** Where a node stands. */
interface Position {
  root: JsonSchema;
  type: StaticType;
  isArm?: boolean;
}

/** `undefined` for what has no value. */
type Translated = SchemaId | undefined;

export class Translation {
  private readonly references = new Map<JsonSchema, { id: SchemaId; isOpen: boolean; isCyclic: boolean }>();

  /** `table` has the schemas of the static type, and gets the new ones. */
  constructor(
    private readonly table: Schema[],
    private readonly alphabet: StringSchema["alphabet"],
  ) {}

  private add(schema: Schema): SchemaId {
    return this.table.push(schema) - 1;
  }

  private anyOf(ids: readonly Translated[]): Translated {
    const arms = [...new Set(ids)].filter((id) => id !== undefined);
    return arms.length < 2 ? arms[0] : this.add({ kind: "union", arms });
  }

  /** A whole document. Without one, the static type stands in. */
  document(root: JsonSchema | undefined, type: StaticType): Translated {
    return this.referred(root ?? {}, { root: root ?? {}, type });
  }

  /** A node that may be reached again from inside itself. */
  private referred(node: JsonSchema, at: Position): Translated {
    const known = this.references.get(node);
    if (known?.isOpen) known.isCyclic = true;
    if (known) return known.id;
    const reference = { id: this.add({ kind: "union", arms: [] }), isOpen: true, isCyclic: false };
    this.references.set(node, reference);
    const id = this.translate(node, at);
    reference.isOpen = false;
    if (id === undefined) return void this.references.delete(node);
    this.table[reference.id] = { kind: "union", arms: [id] };
    for (const schema of reference.isCyclic ? this.table.slice(reference.id) : [])
      if (/^(?:object|array|tuple)$/.test(schema.kind)) schema.recursive = true;
    return reference.id;
  }

  /** With its `allOf` merged in, and with the references in that followed. */
  private flattened({ allOf, ...own }: JsonSchema, root: JsonSchema): JsonSchema {
    const parts = (allOf ?? []).map(({ $ref, ...part }) =>
      this.flattened($ref ? merged(pointedTo($ref, root), part) : part, root),
    );
    return parts.reduce(merged, own);
  }

  private translate(given: JsonSchema | boolean | undefined, at: Position): Translated {
    const { anyOf, oneOf, ...node } = this.flattened(asSchema(given), at.root);
    const arms = anyOf ?? oneOf;
    if (node.$ref) return this.referred(pointedTo(node.$ref, at.root), at);
    if (node.not && Object.keys(node.not).length === 0) return undefined;
    if (arms)
      return this.anyOf(
        arms.map((arm) => this.translate(arm.$ref ? arm : merged(node, arm), { ...at, isArm: true })),
      );
    if ("const" in node || node.enum)
      return this.anyOf(
        (node.enum ?? [node.const]).map((value) => at.type.constant(value) ?? this.literal(value)),
      );
    const kinds = [node.native ?? node.type ?? (node.properties ? "object" : [])].flat();
    if (kinds.length > 0) return this.anyOf(kinds.map((kind) => this.ofKind(kind, node, at)));
    return this.anyOf(at.type.ids(at.isArm === true)) ?? this.document(ANY_JSON, at.type);
  }

  private literal(value: unknown): SchemaId {
    if (Array.isArray(value))
      return this.add({ kind: "tuple", items: value.map((item) => this.literal(item)) });
    if (!isPlainObject(value)) return this.add({ kind: "constant", value: value as Primitive });
    return this.add({
      kind: "object",
      fields: Object.entries(value).map(([key, field]) => ({ key, value: this.literal(field) })),
    });
  }

  private ofKind(kind: string, node: JsonSchema, at: Position): Translated {
    switch (kind) {
      case "null":
        return this.literal(null);
      case "nan":
        return this.literal(NaN);
      case "boolean":
        return this.anyOf([this.literal(false), this.literal(true)]);
      case "number":
      case "integer":
        return this.add(numberOf(node, kind === "integer"));
      case "bigint":
        return this.add(bigintOf(node));
      case "date":
        return this.add(dateOf(node));
      case "string":
        return this.add(stringOf(node, this.alphabet));
      case "file":
        return this.add({ kind: "builtin", name: "File", of: [] });
      case "map":
      case "set": {
        const of = (node.parts ?? []).map((part, position) =>
          this.document(part ?? undefined, at.type.argument(position)),
        );
        const name = kind === "map" ? "Map" : "Set";
        return this.add({
          kind: "builtin",
          name,
          of: of.includes(undefined) ? [] : (of as SchemaId[]),
          minSize: node.minItems,
          maxSize: node.maxItems,
        });
      }
      default:
        return kind === "array" ? this.list(node, at) : this.object(node, at);
    }
  }

  private list(
    { prefixItems = [], items, minItems = 0, maxItems, uniqueItems }: JsonSchema,
    { root, type }: Position,
  ): Translated {
    const leading = prefixItems.map((item, position) =>
      this.translate(item, { root, type: type.item(position) }),
    );
    const count = leading.length;
    const item =
      count > 0 && items === undefined ? undefined : this.translate(items, { root, type: type.item(count) });
    const maxSize = maxItems === undefined ? undefined : Math.max(0, maxItems - count);
    const rest: Schema = {
      kind: "array",
      item,
      minSize: Math.max(0, minItems - count),
      maxSize,
      unique: uniqueItems,
    };
    if (count === 0) return item === undefined && minItems > 0 ? undefined : this.add(rest);
    // Libraries differ on whether they say how many of a tuple's items are needed. Silence is taken for all.
    const lengths = leading
      .map((_, position) => position + 1)
      .filter((length) => length >= (minItems || count));
    return this.anyOf(
      lengths.map((length) => {
        const ids = leading.slice(0, length) as SchemaId[];
        if (leading.slice(0, length).includes(undefined)) return undefined;
        const hasRest = length === count && item !== undefined;
        return this.add(
          hasRest
            ? { kind: "tuple", items: [...ids, this.add(rest)], rest: count }
            : { kind: "tuple", items: ids },
        );
      }),
    );
  }

  private object(node: JsonSchema, { root, type }: Position): Translated {
    const {
      properties = {},
      required = [],
      additionalProperties,
      patternProperties = {},
      propertyNames,
    } = node;
    const fields = [...new Set([...Object.keys(properties), ...required])].map((key) => ({
      key,
      value: this.translate(Object.hasOwn(properties, key) ? properties[key] : additionalProperties, {
        root,
        type: type.field(key),
      }),
      optional: !required.includes(key),
    }));
    if (fields.some(({ value, optional }) => value === undefined && !optional)) return undefined;
    // Most libraries drop the keys that they do not know, so only a schema that asks for more gets any.
    const isOpen =
      additionalProperties ?? (node.properties === undefined && node.patternProperties === undefined);
    const signatures: [JsonSchema, JsonSchema | boolean][] = Object.entries(patternProperties).map(
      ([pattern, value]) => [{ pattern }, value],
    );
    if (isOpen) signatures.push([propertyNames ?? {}, isOpen]);
    const indexes = signatures.flatMap(([names, values]) => {
      const key = this.translate({ type: "string", ...names }, { root, type: new StaticType([], []) });
      const value = this.translate(values, { root, type: type.field() });
      return key === undefined || value === undefined ? [] : [{ key, value }];
    });
    const isComplete = propertyNames?.enum?.every((key) => required.includes(String(key)));
    const keyed = {
      indexes,
      reserved: ["__proto__"],
      minSize: Math.max(0, (node.minProperties ?? 0) - required.length),
      maxKeys: node.maxProperties,
    };
    return this.add({
      kind: "object",
      fields: fields.flatMap(({ value, ...field }) => (value === undefined ? [] : [{ ...field, value }])),
      ...(indexes.length > 0 && !isComplete && keyed),
    });
  }
}
