/** The keywords of JSON Schema that are read. */
export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  not?: JsonSchema;
  minimum?: number | string;
  maximum?: number | string;
  exclusiveMinimum?: number | string;
  exclusiveMaximum?: number | string;
  multipleOf?: number | string;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  items?: JsonSchema | boolean;
  prefixItems?: JsonSchema[];
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Record<string, JsonSchema | boolean>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  patternProperties?: Record<string, JsonSchema>;
  propertyNames?: JsonSchema;
  minProperties?: number;
  maxProperties?: number;

  /** Our own: a kind that JSON lacks. A bigint's bounds are then text, and a date's are milliseconds. */
  native?: "bigint" | "date" | "map" | "set" | "file" | "nan";
  /** Our own: a whole document for each type argument of a map or a set. */
  parts?: (JsonSchema | undefined)[];
  /** Our own: regexes with their flags, each of which has to match. */
  regexes?: { source: string; flags: string }[];
}

const GREATEST = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"] as const;
const LEAST = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"] as const;

/** One schema for the values that suit both, as far as their keywords add up. Validation sees to the rest. */
export function merged(a: JsonSchema, b: JsonSchema): JsonSchema {
  const both: JsonSchema = { ...a, ...b };
  for (const key of [...GREATEST, ...LEAST]) {
    const isStricter = Number(a[key]) > Number(b[key]) === (GREATEST as readonly string[]).includes(key);
    if (a[key] !== undefined && b[key] !== undefined && isStricter) Object.assign(both, { [key]: a[key] });
  }
  if (a.type === "integer") both.type = a.type;
  both.regexes = [...(a.regexes ?? []), ...(b.regexes ?? [])];
  if (a.pattern !== undefined && b.pattern !== undefined) both.regexes.push({ source: a.pattern, flags: "" });
  both.required = [...(a.required ?? []), ...(b.required ?? [])];
  if (a.properties && b.properties) {
    both.properties = { ...a.properties, ...b.properties };
    for (const [key, own] of Object.entries(a.properties))
      if (Object.hasOwn(b.properties, key))
        both.properties[key] = { allOf: [own, b.properties[key]].map(asSchema) };
  }
  for (const key of ["anyOf", "oneOf"] as const) {
    const [first, second] = [a[key], b[key]];
    if (first && second) both[key] = first.flatMap((one) => second.map((other) => ({ allOf: [one, other] })));
  }
  return both;
}

export function asSchema(schema: JsonSchema | boolean | undefined): JsonSchema {
  return typeof schema === "object" ? schema : schema === false ? { not: {} } : {};
}

/** What a `$ref` within the document points to. */
export function pointedTo(reference: string, root: JsonSchema): JsonSchema {
  const steps = reference
    .split("/")
    .slice(1)
    .map((step) => decodeURIComponent(step).replaceAll("~1", "/").replaceAll("~0", "~"));
  return asSchema(
    reference.startsWith("#") ? steps.reduce((outer, step) => Object(outer)[step], root) : undefined,
  );
}
