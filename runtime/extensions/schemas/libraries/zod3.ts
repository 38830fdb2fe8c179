/** Reads a schema of Zod 3 from its `_def`. */
import { coerced, converted, preprocessed, withFallback } from "./conversions.js";
import {
  BASE64,
  BASE64_URL,
  checked,
  endingWith,
  including,
  jwt,
  matching,
  sourceOf,
  startingWith,
  url,
} from "./formats.js";
import { acrossCaseChange, allRules, type Foreign, type Read, type Reading, type Rules } from "../reading.js";
import { StaticType } from "../static-type.js";
import { isAccepted } from "../validation.js";
import { Parts } from "./parts.js";

/**
 * An approximate pattern for a string format, since Zod 3 does not expose its regexes. Zod's own check then filters the
 * generated strings.
 */
function shapeOf({ kind, version, precision, offset, local }: Foreign): string | undefined {
  const fraction = precision === 0 ? "" : precision ? `\\.\\d{${precision}}` : "(?:\\.\\d{1,9})?";
  const time = `(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d${fraction}`;
  const zone = ["Z", ...(local ? [""] : []), ...(offset ? ["[+-](?:0\\d|1[0-3]):?[0-5]\\d"] : [])].join("|");
  const addresses = (v4: string, v6: string): string =>
    [version !== "v6" ? sourceOf("ipv4") + v4 : [], version !== "v4" ? sourceOf("ipv6") + v6 : []]
      .flat()
      .join("|");
  const shapes: Record<string, string | undefined> = {
    base64: BASE64,
    base64url: BASE64_URL,
    email: `(?:[a-z]')?${sourceOf("email")}`,
    uuid: "[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
    nanoid: "[\\w-]{21}",
    cuid: "[cC][^\\s-]{8,}",
    cuid2: "[0-9a-z]+",
    ulid: "[0-9A-HJKMNP-TV-Z]{26}",
    emoji: "[\\p{Extended_Pictographic}\\p{Emoji_Component}]+",
    date: sourceOf("date"),
    time,
    datetime: `${sourceOf("date")}T${time}(?:${zone})`,
    duration: sourceOf("duration"),
    ip: addresses("", ""),
    cidr: addresses("/(?:3[0-2]|[12]?\\d)", "/(?:12[0-8]|1[01]\\d|[1-9]?\\d)"),
  };
  return shapes[kind];
}

function stringRules(reading: Reading, node: Foreign, check: Foreign): Rules {
  const { kind, value } = check;
  const alone = new node.constructor({ ...node._def, coerce: false, checks: [check] });
  const passes = (text: string): boolean => isAccepted(alone, text);
  if (/^(?:trim|to\w+Case)$/.test(kind)) reading.changes++;
  if (/^(?:min|max|length)$/.test(kind))
    return {
      minSize: kind === "max" ? undefined : value,
      maxSize: kind === "min" ? undefined : value,
      counts: "codeUnits",
    };
  if (kind === "regex") return matching(check.regex);
  if (kind === "startsWith") return startingWith(value);
  if (kind === "endsWith") return endingWith(value);
  if (kind === "includes") return including(value, check.position);
  if (kind === "url") return url(passes);
  if (kind === "jwt") return jwt(reading, check.alg);
  if (kind === "emoji") return matching(new RegExp(`^${shapeOf(check)}$`, "u"));
  const shape = shapeOf(check);
  return shape ? checked(shape, passes) : {};
}

function textRules(reading: Reading, node: Foreign): Rules {
  const checks: Foreign[] = node._def.checks;
  const rules = checks.map((check) => stringRules(reading, node, check));
  const at = checks.findIndex(({ kind }) => /^to\w+Case$/.test(kind));
  return at < 0 ? allRules(rules) : acrossCaseChange(allRules(rules.slice(0, at)), allRules(rules.slice(at)));
}

function rangeRules({ kind, value, inclusive = true }: Foreign): Rules {
  if (kind === "min") return inclusive ? { min: value } : { above: value };
  if (kind === "max") return inclusive ? { max: value } : { below: value };
  if (kind === "multipleOf") return { step: value };
  return kind === "int" ? { step: 1 } : { nonFinite: false };
}

function sizeRules({ minLength, maxLength, exactLength, minSize, maxSize }: Foreign): Rules {
  return {
    minSize: (exactLength ?? minLength ?? minSize)?.value,
    maxSize: (exactLength ?? maxLength ?? maxSize)?.value,
  };
}

function ofType(reading: Reading, node: Foreign, type: StaticType): Read {
  const def = node._def;
  const parts = new Parts(reading, readZod3, type);
  const kind = def.typeName.slice("Zod".length).toLowerCase();
  switch (kind) {
    case "string":
      return reading.scalar(kind, textRules(reading, node));
    case "number":
    case "bigint":
    case "date":
    case "boolean":
      return reading.scalar(kind, allRules([{ nonFinite: true }, ...(def.checks ?? []).map(rangeRules)]));
    case "literal":
      return reading.constant(def.value, type);
    case "enum":
    case "nativeenum":
      return reading.constants(
        Object.values(def.values).filter((value) => isAccepted(node, value)),
        type,
      );
    case "array":
      return parts.list(def.type, sizeRules(def));
    case "tuple":
      return parts.tuple(
        def.items,
        () => false,
        (at) => parts.one(def.rest, at),
      );
    case "object":
      return parts.object(
        node.shape,
        (field) => isAccepted(field, undefined),
        (at) =>
          parts.one(def.catchall, at) ?? (def.unknownKeys === "passthrough" ? reading.anything() : undefined),
      );
    case "record":
      return parts.record(def.keyType, def.valueType, { isPartial: true });
    case "map":
      return parts.map(def.keyType, def.valueType, {});
    case "set":
      return parts.set(def.valueType, sizeRules(def));
    case "union":
    case "discriminatedunion":
      return parts.union(def.options);
    case "intersection":
      return parts.intersection([def.left, def.right]);
    case "optional":
    case "default":
    case "nullable":
      reading.changes += Number(kind === "default");
      return parts.union([def.innerType], kind === "nullable" ? null : undefined);
    case "catch":
      return withFallback(reading, def.innerType, parts.one(def.innerType));
    case "readonly":
    case "branded":
      return parts.one(def.innerType ?? def.type);
    case "lazy":
      return parts.one(def.getter());
    case "effects":
      reading.changes += Number(def.effect.type !== "refinement");
      return def.effect.type === "preprocess"
        ? preprocessed(reading, node, parts.one(def.schema, StaticType.NONE))
        : parts.one(def.schema);
    case "pipeline": {
      const { changes } = reading;
      const input = parts.one(def.in);
      if (reading.changes === changes && !def.out._def.coerce) return reading.both(input, parts.one(def.out));
      reading.changes++;
      return converted(reading, node, input, ofType(reading, def.out, StaticType.NONE));
    }
    default:
      // `custom` and `instanceof` are refinements of `any`.
      return kind === "any" ? reading.fromType(type) : reading.byName(kind, type);
  }
}

/** The inputs that `node` accepts. `type` is their static type. */
export function readZod3(reading: Reading, node: Foreign, type: StaticType): Read {
  return reading.once(node, () => {
    const own = ofType(reading, node, type);
    return node._def.coerce ? coerced(reading, node, own) : own;
  });
}

export function zod3Part(node: Foreign, key: string | null): Foreign {
  const { typeName, innerType, valueType } = node._def;
  if (/^Zod(?:Optional|Nullable|Readonly)$/.test(typeName)) return zod3Part(innerType, key);
  return key === null ? (typeName === "ZodRecord" ? valueType : node.element) : node.shape?.[key];
}
