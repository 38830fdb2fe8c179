/** Normalises a JSON Schema: resolves its references, and rewrites it with the keywords of draft 2020-12. */
import { isPlainObject } from "../../../values/made.js";
import type { Foreign } from "../reading.js";
import { bothRanges, greater, lesser } from "../../../values/constraints.js";
import type { Range } from "../../../schema.js";

/** The keywords that guide generation. Any other keyword is enforced only by validating the generated value. */
export interface JsonSchema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  allOf?: JsonSchema[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  format?: string;
  items?: JsonSchema;
  prefixItems?: JsonSchema[];
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema;
  patternProperties?: Record<string, JsonSchema>;
  propertyNames?: JsonSchema;
  minProperties?: number;
  maxProperties?: number;
  /** For a string that contains JSON, the schema of the parsed content. */
  contentSchema?: JsonSchema;

  /** Replaces `$ref`: the schema that the reference points to. */
  target?: JsonSchema;
  /** Replaces `pattern`: a string must match all of these. */
  patterns?: string[];
  /**
   * `flagged` holds regexes with flags, and `postfixItems` the items after a tuple's rest element. JSON Schema has
   * neither, so our hooks for ArkType and Effect add them.
   */
  flagged?: { source: string; flags: string }[];
  postfixItems?: JsonSchema[];
  /** Replaces the schema `false`: true if no value is valid. */
  isNever?: boolean;
  /** A kind that JSON lacks, set by `arkTypeFallback`. A date's bounds are in milliseconds. */
  native?: "bigint" | "date";
}

const ONE = [
  "items",
  "additionalItems",
  "additionalProperties",
  "unevaluatedProperties",
  "unevaluatedItems",
  "propertyNames",
  "not",
  "if",
  "then",
  "else",
  "contains",
];
const MANY = ["anyOf", "oneOf", "allOf", "prefixItems"];
const NAMED = ["properties", "patternProperties", "$defs", "definitions", "dependentSchemas"];
const UNSUPPORTED = ["$dynamicRef", "$recursiveRef"];
/** A placeholder base URI, for a document that has no `$id`. */
const HOME = "https://schema.invalid/root";

export function unsupported(keyword: string, problem: string): TypeError {
  return new TypeError(
    `This schema's JSON Schema cannot be read: \`${keyword}\` ${problem}.\n` +
      "Write that part without it, or generate from a type and `assume` that the schema accepts the value.",
  );
}

function absolute(reference: string, base: string): string {
  // Append a fragment directly, since a base such as `urn:uuid:…` allows a fragment but no relative path.
  if (reference.startsWith("#")) return base.replace(/#.*/, "") + reference;
  return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
}

/** Converts `document` to a graph of `JsonSchema` objects, in which a recursive schema is a cycle. */
export function resolved(document: Foreign, isDraft7: boolean): JsonSchema {
  const byAddress = new Map<string, Foreign>([[HOME, document]]);
  const bases = new Map<unknown, string>();
  const index = (node: Foreign, outer: string): void => {
    if (!isPlainObject(node) || bases.has(node)) return;
    const { $id, $anchor = node.$dynamicAnchor, $ref } = node as Foreign;
    const base =
      typeof $id === "string" && !(isDraft7 && $ref) ? absolute($id, outer).replace(/#$/, "") : outer;
    if (base !== outer) byAddress.set(base, node);
    if ($anchor) byAddress.set(absolute(`#${$anchor}`, base), node);
    bases.set(node, base);
    const inner = [
      ...[...ONE, ...MANY].flatMap((key) => node[key]),
      ...NAMED.flatMap((key) => Object.values(node[key] ?? {})),
    ];
    for (const part of inner) index(part, base);
  };
  index(document, HOME);

  const pointedTo = (reference: string, base: string): Foreign => {
    const address = absolute(reference, base);
    const [file, fragment = ""] = address.split("#");
    const steps = decodeURIComponent(fragment).split("/").slice(1);
    const target =
      byAddress.get(address) ??
      (/^(?:$|\/|%2f)/i.test(fragment)
        ? steps.reduce(
            (outer, step) => outer?.[step.replaceAll("~1", "/").replaceAll("~0", "~")],
            byAddress.get(file),
          )
        : undefined);
    if (target === undefined)
      throw unsupported("$ref", `points to ${reference}, which is not in the document`);
    index(target, file);
    return target;
  };

  const known = new Map<unknown, JsonSchema>();
  const convert = (node: Foreign): JsonSchema => {
    if (!isPlainObject(node)) return node === false ? { isNever: true } : {};
    const schema: Foreign = known.get(node) ?? {};
    if (known.has(node)) return schema;
    known.set(node, schema);
    const keyword = UNSUPPORTED.find((key) => key in node);
    if (keyword) throw unsupported(keyword, "is not supported");
    const { $ref, pattern, oneOf, not, items, additionalItems, unevaluatedProperties, ...own } =
      node as Foreign;
    if (typeof $ref === "string") schema.target = convert(pointedTo($ref, bases.get(node) ?? HOME));
    // In draft 7 and earlier, the keywords beside a `$ref` are ignored.
    if (schema.target && isDraft7) return schema;
    const isTuple = Array.isArray(items);
    const branches =
      "if" in own
        ? [{ allOf: [own.if, own.then ?? {}] }, own.if === true ? false : (own.else ?? {})]
        : undefined;
    const choices = [oneOf, branches].flatMap((anyOf) => (anyOf ? { anyOf } : []));
    Object.assign(schema, own, {
      patterns: pattern === undefined ? undefined : [pattern],
      isNever: not === true || (isPlainObject(not) && Object.keys(not).length === 0),
      items: isTuple ? additionalItems : items,
      prefixItems: isTuple ? items : own.prefixItems,
      additionalProperties: own.additionalProperties ?? (unevaluatedProperties || undefined),
      allOf: choices.length > 0 ? [...(own.allOf ?? []), ...choices] : own.allOf,
    });
    for (const key of ["items", "additionalProperties", "propertyNames", "contentSchema"])
      if (schema[key] !== undefined) schema[key] = convert(schema[key]);
    for (const key of ["anyOf", "allOf", "prefixItems", "postfixItems"])
      schema[key] &&= schema[key].map(convert);
    for (const key of ["properties", "patternProperties"])
      schema[key] &&= Object.fromEntries(
        Object.entries(schema[key]).map(([name, part]) => [name, convert(part)]),
      );
    for (const key of Object.keys(schema)) if (schema[key] === undefined) delete schema[key];
    return schema;
  };
  return convert(document);
}

export function rangeOf(schema: JsonSchema): Range<number> {
  const {
    minimum: min,
    maximum: max,
    exclusiveMinimum: above,
    exclusiveMaximum: below,
    multipleOf: step,
  } = schema;
  return { min, max, above, below, step };
}

/** Intersects the numeric bounds, the `multipleOf` and the size limits of `a` and `b`. */
function bothLimits(a: JsonSchema, b: JsonSchema): JsonSchema {
  const { min, max, above, below, step } = bothRanges(rangeOf(a), rangeOf(b));
  const limits: JsonSchema = {
    minimum: min,
    maximum: max,
    exclusiveMinimum: above,
    exclusiveMaximum: below,
    multipleOf: step,
  };
  for (const unit of ["Length", "Items", "Properties"] as const) {
    limits[`min${unit}`] = greater(a[`min${unit}`], b[`min${unit}`]);
    limits[`max${unit}`] = lesser(a[`max${unit}`], b[`max${unit}`]);
  }
  return Object.fromEntries(Object.entries(limits).filter(([, limit]) => limit !== undefined));
}

function bothParts(a: JsonSchema | undefined, b: JsonSchema | undefined): JsonSchema | undefined {
  return a && b && a !== b ? { allOf: [a, b] } : (a ?? b);
}

/** Intersects `a` and `b`, as far as their keywords can be combined. Validation enforces any rule that is lost. */
export function merged(a: JsonSchema, b: JsonSchema): JsonSchema {
  const both: JsonSchema = { ...a, ...b, ...bothLimits(a, b), isNever: a.isNever || b.isNever };
  if (a.type && b.type) {
    const [first, second] = [[a.type].flat(), [b.type].flat()];
    const allows = (types: string[], type: string): boolean =>
      types.includes(type) || (type === "integer" && types.includes("number"));
    both.type = [...new Set([...first, ...second])].filter(
      (type) => allows(first, type) && allows(second, type),
    );
    both.isNever ||= both.type.length === 0;
  }
  if (a.patterns && b.patterns) both.patterns = [...a.patterns, ...b.patterns];
  if (a.flagged && b.flagged) both.flagged = [...a.flagged, ...b.flagged];
  if (a.required && b.required) both.required = [...a.required, ...b.required];
  for (const key of ["items", "additionalProperties", "propertyNames"] as const)
    if (a[key] && b[key]) both[key] = bothParts(a[key], b[key]);
  if (a.prefixItems && b.prefixItems) {
    const longer = a.prefixItems.length > b.prefixItems.length ? a.prefixItems : b.prefixItems;
    both.prefixItems = longer.map(
      (_, at) => bothParts(a.prefixItems?.[at], b.prefixItems?.[at]) as JsonSchema,
    );
  }
  if (a.properties && b.properties) {
    const own = ({ properties = {} }: JsonSchema, key: string): JsonSchema | undefined =>
      Object.hasOwn(properties, key) ? properties[key] : undefined;
    const keys = Object.keys({ ...a.properties, ...b.properties });
    both.properties = Object.fromEntries(
      keys.map((key) => [key, bothParts(own(a, key), own(b, key)) as JsonSchema]),
    );
  }
  if (a.anyOf && b.anyOf)
    both.anyOf = a.anyOf.flatMap((one) => b.anyOf?.map((other) => ({ allOf: [one, other] })) ?? []);
  return both;
}
