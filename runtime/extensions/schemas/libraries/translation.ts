/** Reads a schema through its JSON Schema, and uses its static type for the values that JSON cannot express. */
import { isPlainObject } from "../../../values/made.js";
import { formatNamed, isFormat } from "../../regex/formats.js";
import { asJsonText } from "./conversions.js";
import { addEffectRules } from "./effect.js";
import { merged, rangeOf, resolved, unsupported, type JsonSchema } from "./json-schema.js";
import { familyOf } from "../narrowing.js";
import type { Foreign, Read, Reading, Rules } from "../reading.js";
import { StaticType } from "../static-type.js";
import { bothRanges } from "../../../values/constraints.js";

const JSON_KINDS = ["null", "boolean", "number", "string", "array", "object"];
const ANY_JSON: JsonSchema = {};
/**
 * Limits that stop endless recursion. Merging creates new schema objects, so a cycle through merged schemas cannot be
 * detected by identity, only by the depth or the number of nodes.
 */
const [MOST_DEPTH, MOST_NODES] = [200, 100_000];

/**
 * Converts the parts that JSON Schema cannot express, such as a date or a bigint. Without this hook, ArkType throws.
 */
function arkTypeFallback({ code, base, domain, after, before, pattern, flags, elements }: Foreign): Foreign {
  if (code === "date")
    return { ...base, native: "date", minimum: after && Number(after), maximum: before && Number(before) };
  if (code === "patternFlags")
    return { ...base, flagged: [...(base.flagged ?? []), { source: pattern, flags }] };
  if (code === "arrayPostfix") return { ...base, postfixItems: elements };
  if (code === "patternIntersection") return { ...base, allOf: [...(base.allOf ?? []), { pattern }] };
  return domain === "bigint" ? { ...base, native: domain } : base;
}

/** The JSON Schema of the input of `schema`, in draft 2020-12 or else draft 7, or `undefined` if it offers neither. */
export function jsonSchemaOf(schema: Foreign): JsonSchema | undefined {
  const { vendor, jsonSchema } = schema["~standard"];
  const libraryOptions = vendor === "arktype" ? { fallback: arkTypeFallback } : undefined;
  for (const target of jsonSchema ? ["draft-2020-12", "draft-07"] : []) {
    let document: Foreign;
    try {
      document = jsonSchema.input({ target, libraryOptions });
    } catch {
      // Standard Schema requires a converter to throw for a draft that it does not support, so try the next draft.
      continue;
    }
    const root = resolved(document, target === "draft-07" || /draft-0[467]/.test(document?.$schema));
    if (vendor === "effect") addEffectRules(root, schema.ast);
    return root;
  }
  return undefined;
}

export class Translation {
  private depth = 0;
  private nodes = 0;

  constructor(
    private readonly reading: Reading,
    /** Whether the library measures a string's length in code points or in code units. */
    private readonly counts: Rules["counts"],
  ) {}

  /** Reads `node`, and adds the arms of `type` that JSON cannot express, such as a `Map`. */
  read(node: JsonSchema, type: StaticType): Read {
    const { reading } = this;
    const json = this.arms(node, type);
    if (type.isUnknown) return json;
    const family = (id: number): string => familyOf(reading.table.schemas[id]);
    const [own, declared] = [reading.armsOf(json), new Set(type.arms.map(family))];
    const others = type.arms.filter(
      (id) => !JSON_KINDS.includes(family(id)) && !own.map(family).includes(family(id)),
    );
    if (others.length === 0 || (json !== undefined && own.length === 0))
      return reading.anyOf([json, ...others]);
    // Drop the arms that the static type lacks. Some converters describe a date or a bigint by its JSON form, which the
    // schema itself rejects.
    return reading.anyOf([...own.filter((id) => declared.has(family(id))), ...others]);
  }

  private arms(node: JsonSchema, type: StaticType): Read {
    if (++this.depth > MOST_DEPTH || ++this.nodes > MOST_NODES)
      throw unsupported("allOf", "joins schemas that are recursive, or that have too many arms");
    const isAlias =
      node.target &&
      Object.keys(node).every((key) => /^(?:target|isNever|\$\w+|definitions|title|description)$/.test(key));
    const id = this.reading.once(node, () =>
      isAlias && !node.isNever
        ? this.arms(node.target as JsonSchema, type)
        : this.ofFlat(this.flattened(node, []), type),
    );
    this.depth--;
    return id;
  }

  /**
   * Merges the `$ref` target and the `allOf` parts into `node`. `open` lists the enclosing nodes, to detect a cycle.
   */
  private flattened(node: JsonSchema, open: readonly JsonSchema[]): JsonSchema {
    if (open.includes(node))
      throw unsupported("$ref", "leads back to its own schema with nothing in between");
    const { target, allOf = [], ...own } = node;
    return [...(target ? [target] : []), ...allOf]
      .map((part) => this.flattened(part, [...open, node]))
      .reduce(merged, own);
  }

  private ofFlat({ anyOf, ...node }: JsonSchema, type: StaticType): Read {
    const { reading } = this;
    if (node.isNever) return undefined;
    const asksMore = Object.keys(node).some(
      (key) => !/^(?:isNever|\$\w+|definitions|title|description|default)$/.test(key),
    );
    if (anyOf)
      return reading.anyOf(
        anyOf.map((arm) => this.arms(asksMore ? { allOf: [node, arm] } : arm, type.asArm)),
      );
    if ("const" in node || node.enum)
      return reading.anyOf(
        ("const" in node ? [node.const] : (node.enum ?? [])).map((value) => this.literal(value, type)),
      );
    const stated = node.native ?? node.type;
    if (stated === undefined && !asksMore && !type.isUnknown) return reading.fromType(type);
    if (stated === undefined && !asksMore && node !== ANY_JSON)
      return reading.once(ANY_JSON, () =>
        reading.anyOf(JSON_KINDS.map((kind) => this.ofKind(kind, ANY_JSON, StaticType.NONE))),
      );
    return reading.anyOf([stated ?? JSON_KINDS].flat().map((kind) => this.ofKind(kind, node, type)));
  }

  private literal(value: unknown, type: StaticType): Read {
    const { reading } = this;
    if (Array.isArray(value))
      return reading.tuple(
        value.map((item) => this.literal(item, StaticType.NONE)),
        undefined,
        { minSize: value.length },
      );
    if (!isPlainObject(value)) return reading.constant(value, type);
    return reading.object(
      Object.entries(value).map(([key, field]) => ({
        key,
        value: this.literal(field, StaticType.NONE),
        optional: false,
      })),
    );
  }

  private ofKind(kind: string, node: JsonSchema, type: StaticType): Read {
    const { reading } = this;
    const { min, max, above, below, step } = rangeOf(node);
    switch (kind) {
      case "null":
        return reading.constant(null);
      case "integer": {
        // Ignore the safe-integer bounds. Libraries add them to every integer, so they are not the user's limits.
        const [least, most] = [min, max].map((end) =>
          Math.abs(end ?? 0) === Number.MAX_SAFE_INTEGER ? undefined : end,
        );
        return reading.scalar(
          "number",
          bothRanges({ min: least, max: most, above, below, step }, { step: 1 }),
        );
      }
      case "boolean":
      case "number":
      case "bigint":
      case "date":
        return reading.scalar(kind, { min, max, above, below, step });
      case "string":
        return node.contentSchema && reading.isSettled
          ? asJsonText(reading, this.read(node.contentSchema, StaticType.NONE))
          : this.string(node);
      case "array":
        return this.list(node, type);
      case "object":
        return this.object(node, type);
      default:
        throw unsupported("type", `is ${JSON.stringify(kind)}, which is no type`);
    }
  }

  /**
   * Reads a string schema. `format` is only a hint, and is ignored if it is unknown or conflicts with the other rules.
   */
  private string({ minLength, maxLength, patterns = [], flagged = [], format = "" }: JsonSchema): Read {
    const rules: Rules = {
      minSize: minLength,
      maxSize: maxLength,
      counts: this.counts,
      patterns: [...patterns.map((source) => ({ source })), ...flagged].map((one) => ({
        ...one,
        partial: true,
      })),
    };
    // An anchored pattern is the library's exact definition of the format, so it is used instead of ours.
    const isGuided = isFormat(format) && !patterns.some((source) => /^\^.*\$$/s.test(source));
    return (
      (isGuided ? this.reading.scalar("string", { ...rules, formats: [formatNamed(format)] }) : undefined) ??
      this.reading.scalar("string", rules)
    );
  }

  private list(
    { prefixItems = [], postfixItems = [], items = {}, minItems, maxItems, uniqueItems }: JsonSchema,
    type: StaticType,
  ): Read {
    const leading = prefixItems.map((item, position) => this.read(item, type.item(position)));
    const rest = this.read(items, type.item(leading.length));
    const size = { minSize: minItems, maxSize: maxItems };
    if (postfixItems.length > 0) {
      const fixed = leading.length + postfixItems.length;
      const middle = this.reading.list(rest, {
        minSize: Math.max(0, (minItems ?? 0) - fixed),
        maxSize: maxItems && maxItems - fixed,
      });
      const all = [...leading, middle, ...postfixItems.map((item) => this.read(item, StaticType.NONE))];
      return all.includes(undefined)
        ? undefined
        : this.reading.table.add({ kind: "tuple", items: all as number[], rest: leading.length });
    }
    return leading.length > 0
      ? this.reading.tuple(leading, rest, size)
      : this.reading.list(rest, { ...size, unique: uniqueItems });
  }

  /**
   * Reads the field `key`. JSON has no `undefined`, so libraries write `null` for it in a JSON Schema. That `null` is
   * turned back into `undefined` if the static type says that the field is optional and not nullable.
   */
  private field(node: JsonSchema, owner: StaticType, key: string): Read {
    const { reading } = this;
    const type = owner.field(key);
    const value = this.read(node, type);
    const isUndefined =
      owner.mayLack(key) &&
      type.constant(null) === undefined &&
      reading.armsOf(value).includes(reading.constant(null));
    return isUndefined ? reading.anyOf([reading.constant(undefined), reading.without(value, [null])]) : value;
  }

  private object(node: JsonSchema, type: StaticType): Read {
    const {
      properties = {},
      required = [],
      additionalProperties,
      patternProperties = {},
      propertyNames,
    } = node;
    const patterned = Object.entries(patternProperties);
    const fields = [...new Set([...Object.keys(properties), ...required])].map((key) => {
      const all = patterned.flatMap(([pattern, value]) => (new RegExp(pattern).test(key) ? value : []));
      if (Object.hasOwn(properties, key)) all.push(properties[key]);
      const own = all.length > 1 ? { allOf: all } : (all[0] ?? additionalProperties ?? {});
      return { key, value: this.field(own, type, key), optional: !required.includes(key) };
    });
    // Most libraries strip unknown keys, so generate extra keys only if the schema asks for them or lists no keys.
    const isOpen =
      additionalProperties ??
      ((node.properties ?? node.patternProperties) && !node.minProperties ? undefined : {});
    const isComplete = propertyNames?.enum?.every((key) => required.includes(String(key)));
    const signatures: [JsonSchema, JsonSchema][] = patterned.map(([pattern, value]) => [
      { patterns: [pattern] },
      value,
    ]);
    if (isOpen && !isComplete) signatures.push([{}, isOpen]);
    const others = signatures.map(([names, values]): [Read, Read] => [
      this.arms({ allOf: [{ type: "string" }, names, propertyNames ?? {}] }, StaticType.NONE),
      this.read(values, type.field()),
    ]);
    return this.reading.object(fields, others, { minSize: node.minProperties, maxSize: node.maxProperties });
  }
}
