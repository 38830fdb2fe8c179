import type { StandardSchema } from "../../types/standard-schema.js";
import { nodeModule } from "../../platform.js";
import { tagOf } from "../../values/made.js";
import { type JsonSchema, merged } from "./json-schema.js";

/**
 * Gets a schema's JSON Schema. Each library throws at a date or a bigint unless it is told what to do, and each is
 * told in its own way. The same hooks add the bounds and regexes that its JSON Schema would leave out.
 */

/** A library's own objects. They are read by the shapes that it documents. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Foreign = any;

type Convert = (schema: Foreign) => JsonSchema | undefined;

const NATIVE = ["bigint", "date", "map", "set", "file", "nan"];
const bound = (value: unknown): string | number =>
  typeof value === "bigint" ? String(value) : Number(value);

const ZOD_FORMATS: Record<string, JsonSchema> = {
  int64: { minimum: String(-(2n ** 63n)), maximum: String(2n ** 63n - 1n) },
  uint64: { minimum: "0", maximum: String(2n ** 64n - 1n) },
};

function zodCheck({ check, value, inclusive, minimum, maximum, size }: Foreign): JsonSchema {
  if (check === "greater_than") return { [inclusive ? "minimum" : "exclusiveMinimum"]: bound(value) };
  if (check === "less_than") return { [inclusive ? "maximum" : "exclusiveMaximum"]: bound(value) };
  if (check === "multiple_of") return { multipleOf: bound(value) };
  return /size/.test(check) ? { minItems: minimum ?? size, maxItems: maximum ?? size } : {};
}

const unanchored = ({ source }: RegExp): string => `(?:${source.replace(/^\^|\$$/g, "")})`;
/** `{"alg":"HS256","typ":"JWT"}`, with no claims. */
const TOKEN = String.raw`^eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9\.e30\.[\w-]{43}$`;

/** The string formats for which Zod gives no pattern. */
function zodFormat({ format, protocol, hostname }: Foreign): JsonSchema {
  if (format === "jwt") return { pattern: TOKEN };
  if (format !== "url" || !(protocol || hostname)) return {};
  const scheme = protocol ? unanchored(protocol) : "https?";
  const host =
    !hostname || hostname.test("any-host.org") ? String.raw`[a-z]{1,9}\.(?:com|org)` : unanchored(hostname);
  return {
    pattern: String.raw`^${scheme}://${host}(?::[1-9]\d{0,3})?(?:/[\w.-]{0,9}){0,3}(?:\?\w=\w{0,5})?$`,
  };
}

/** What follows a pipe holds for its input too, if nothing before it has changed the value. */
function zodPipe({ in: first, out, transform }: Foreign, own: JsonSchema, convert: Convert): JsonSchema {
  const isPlain = !transform && /^(?:string|number)$/.test(first._zod.def.type);
  const next = isPlain ? convert(out) : undefined;
  return next && (next.type === own.type || next.type === "integer") ? next : {};
}

function zodOptions(convert: Convert): object {
  return {
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }: Foreign): void {
      const { def } = zodSchema._zod;
      const { type, format, checks = [], keyType, valueType } = def;
      const added =
        type === "pipe"
          ? [zodPipe(def, jsonSchema, convert)]
          : [def, ...checks.map((one: Foreign) => one._zod.def)].map(zodFormat);
      for (const rule of added)
        if (Object.keys(rule).length > 0) Object.assign(jsonSchema, merged(jsonSchema, rule));
      if (!NATIVE.includes(type)) return;
      const parts = [keyType, valueType].filter(Boolean).map(convert);
      const rules = [
        ZOD_FORMATS[format] ?? {},
        ...checks.map((one: Foreign) => JSON.parse(JSON.stringify(zodCheck(one._zod.def)))),
      ];
      Object.assign(jsonSchema, rules.reduce(merged), { native: type, parts });
    },
  };
}

const VALIBOT_BOUNDS: Record<string, (keyof JsonSchema)[]> = {
  min_value: ["minimum"],
  max_value: ["maximum"],
  gt_value: ["exclusiveMinimum"],
  lt_value: ["exclusiveMaximum"],
  multiple_of: ["multipleOf"],
  min_size: ["minItems"],
  max_size: ["maxItems"],
  size: ["minItems", "maxItems"],
};

/** Its JSON Schema has room for one of these. */
const VALIBOT_PARTS: Record<string, string | undefined> = {
  starts_with: "^%",
  ends_with: "%$",
  includes: "%",
};

function valibotOptions(convert: Convert): object {
  return {
    errorMode: "ignore",
    overrideSchema({ valibotSchema: { type, key, value }, jsonSchema }: Foreign): JsonSchema | undefined {
      return NATIVE.includes(type)
        ? { ...jsonSchema, native: type, parts: [key, value].filter(Boolean).map(convert) }
        : undefined;
    },
    overrideAction({ valibotAction: { type, requirement }, jsonSchema }: Foreign): JsonSchema | undefined {
      const part =
        jsonSchema.type === "string" &&
        VALIBOT_PARTS[type]?.replace("%", () => String(requirement).replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
      if (part || tagOf(requirement) === "RegExp") {
        const { source, flags } = part ? new RegExp(part) : (requirement as RegExp);
        // Its own regex says more than the name of a format, and sometimes something else.
        return {
          ...jsonSchema,
          format: undefined,
          regexes: [...(jsonSchema.regexes ?? []), { source, flags }],
        };
      }
      const keys = jsonSchema.native ? VALIBOT_BOUNDS[type] : undefined;
      return keys && merged(jsonSchema, Object.fromEntries(keys.map((key) => [key, bound(requirement)])));
    },
  };
}

function arkTypeOptions(): object {
  return {
    fallback({ code, base, domain, after, before, pattern }: Foreign): JsonSchema {
      if (code === "date")
        return {
          ...base,
          native: "date",
          minimum: after && Number(after),
          maximum: before && Number(before),
        };
      if (code === "patternIntersection") return merged(base, { regexes: [{ source: pattern, flags: "" }] });
      return domain === "bigint" ? { ...base, native: domain } : base;
    },
  };
}

const OPTIONS: Record<string, ((convert: Convert) => object) | undefined> = {
  zod: zodOptions,
  valibot: valibotOptions,
  arktype: arkTypeOptions,
};

/** Valibot and Zod Mini keep their converters apart. Each is used if the project has it. */
function converterOf(schema: Foreign, location: string | undefined): Foreign {
  const { vendor, jsonSchema } = schema["~standard"];
  if (jsonSchema) return jsonSchema;
  const load = nodeModule("module")?.createRequire(location ?? `${process.cwd()}/`);
  if (vendor === "valibot")
    return load?.("@valibot/to-json-schema").toStandardJsonSchema(schema)["~standard"].jsonSchema;
  const input = ({ libraryOptions }: Foreign): JsonSchema =>
    load?.("zod/v4/core").toJSONSchema(schema, { ...libraryOptions, io: "input" });
  return schema._zod && { input };
}

/** That of its input, if it offers one. `location` is the test's. */
export function jsonSchemaOf(schema: StandardSchema, location: string | undefined): JsonSchema | undefined {
  const open = new Set<unknown>();
  const convert: Convert = (part) => {
    if (open.has(part)) return undefined;
    const { vendor } = part["~standard"];
    open.add(part);
    try {
      return converterOf(part, location)?.input({
        target: "draft-2020-12",
        libraryOptions: OPTIONS[vendor]?.(convert),
      });
    } catch {
      // Its converter is missing or cannot convert it, so its type has to serve.
      return undefined;
    } finally {
      open.delete(part);
    }
  };
  return convert(schema);
}

/** The schema of one field, or with `null` of a list's items. A union or a transform shows none. */
export function partOf(whole: StandardSchema, key: string | null): StandardSchema | undefined {
  for (
    let schema: Foreign = whole;
    schema;
    schema = schema.wrapped ?? schema._zod?.def.innerType ?? schema._def?.innerType ?? schema._def?.schema
  ) {
    const own = key === null ? (schema.element ?? schema.item) : (schema.shape ?? schema.entries)?.[key];
    const part = schema["~standard"].vendor === "arktype" ? schema.get(key ?? 0) : own;
    if (part?.["~standard"]) return part;
  }
  return undefined;
}
