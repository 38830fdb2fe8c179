/** Reads a schema of Zod 4 or Zod Mini from its `_zod.def`. */
import { coerced, converted, preprocessed, withFallback, wordsFor } from "./conversions.js";
import {
  BASE64,
  BASE64_URL,
  CHECK_DIGITS,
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
import { validate } from "../validation.js";
import { Parts } from "./parts.js";

const FLOAT32_MAX = 3.4028234663852886e38;

const NUMBER_FORMATS: Record<string, Rules | undefined> = {
  safeint: { step: 1 },
  int32: { step: 1, min: -(2 ** 31), max: 2 ** 31 - 1 },
  uint32: { step: 1, min: 0, max: 2 ** 32 - 1 },
  float32: { min: -FLOAT32_MAX, max: FLOAT32_MAX },
  int64: { min: -(2n ** 63n), max: 2n ** 63n - 1n },
  uint64: { min: 0n, max: 2n ** 64n - 1n },
};

const bound = (value: number | bigint | Date): number | bigint =>
  typeof value === "object" ? Number(value) : value;

function isPassed(check: Foreign, value: string): boolean {
  const payload = { value, issues: [] };
  check._zod.check(payload);
  return payload.issues.length === 0;
}

/** Probes a length check to find its unit. Early versions of Zod 4 count code units, and later ones code points. */
function countedBy(check: Foreign): Rules["counts"] {
  const { constr, def } = check._zod;
  const probe = new constr({ ...def, minimum: 2, maximum: 1, length: 1 });
  return isPassed(probe, "\u{1f600}") === (def.check === "min_length") ? "codeUnits" : "codePoints";
}

function formatRules(reading: Reading, check: Foreign): Rules {
  const { def } = check._zod;
  const passes = (value: string): boolean => isPassed(check, value);
  switch (def.format) {
    case "starts_with":
      return startingWith(def.prefix);
    case "ends_with":
      return endingWith(def.suffix);
    case "includes":
      return including(def.includes, def.position);
    case "url":
      return url(passes, def.protocol, def.hostname);
    case "jwt":
      return jwt(reading, def.alg);
    case "base64":
      return checked(BASE64, passes);
    case "base64url":
      return checked(BASE64_URL, passes);
    case "ipv6":
      return checked(sourceOf("ipv6"), passes);
    case "cidrv6":
      return checked(`${sourceOf("ipv6")}/(?:12[0-8]|1[01]\\d|[1-9]?\\d)`, passes);
    case "credit_card":
      return CHECK_DIGITS.luhn(passes);
    case "iban":
      return CHECK_DIGITS.iban(passes);
    default:
      return def.pattern ? matching(def.pattern) : {};
  }
}

/** The rules of one check. A custom function contributes no rules, and is enforced only by validation. */
function checkRules(reading: Reading, check: Foreign): Rules {
  const { check: name, value, inclusive, minimum, maximum, size, length, format, mime } = check._zod.def;
  if (name === "greater_than") return inclusive ? { min: bound(value) } : { above: bound(value) };
  if (name === "less_than") return inclusive ? { max: bound(value) } : { below: bound(value) };
  if (name === "multiple_of") return { step: value };
  if (name === "string_format") return formatRules(reading, check);
  if (name === "mime_type") return { mimes: mime };
  if (/size/.test(name)) return { minSize: minimum ?? size, maxSize: maximum ?? size };
  if (/length/.test(name))
    return { minSize: minimum ?? length, maxSize: maximum ?? length, counts: countedBy(check) };
  return NUMBER_FORMATS[format] ?? {};
}

function changesCase({ _zod: { def } }: Foreign): boolean {
  return def.check === "overwrite" && /^(?:aa|AA)$/.test(def.tx("aA"));
}

function rulesOf(reading: Reading, node: Foreign): Rules {
  const { type, check, checks = [] } = node._zod.def;
  const all = [...(check ? [node] : []), ...checks];
  const changed = all.findIndex((one) => one._zod.def.check === "overwrite");
  if (changed >= 0) reading.changes++;
  // In `.trim().min(3)`, the checks after `trim` are used as rules for the input, as if it were already trimmed. The
  // same goes for a change of case. That misses some inputs, but no outputs.
  if (changed >= 0 && changed < all.length - 1 && type === "string")
    reading.inputGaps.add("a text that is tidied and then checked is tidy already");
  const own = changed < 0 || type === "string" ? all : all.slice(0, changed);
  const rulesIn = (some: Foreign[]): Rules => allRules(some.map((one) => checkRules(reading, one)));
  const at = type === "string" ? all.findIndex(changesCase) : -1;
  return at < 0 ? rulesIn(own) : acrossCaseChange(rulesIn(all.slice(0, at)), rulesIn(all.slice(at)));
}

function pipe(reading: Reading, node: Foreign, type: StaticType): Read {
  const { in: first, out, transform } = node._zod.def;
  // `stringbool` does not expose the words that it accepts, but its error lists them, so provoke an error.
  const [issue]: readonly Foreign[] =
    transform && out._zod.def.type === "boolean" ? (validate(node, "\0").issues ?? []) : [];
  const { changes } = reading;
  const input =
    issue?.expected === "stringbool" ? wordsFor(reading, node, issue.values) : readZod(reading, first, type);
  if (issue?.expected === "stringbool" || out._zod.def.type === "transform")
    return (reading.changes++, input);
  const isPlain = reading.changes === changes && !out._zod.def.coerce && !transform;
  const result = out._zod.def.coerce
    ? ofType(reading, out, StaticType.NONE)
    : readZod(reading, out, isPlain ? type : StaticType.NONE);
  if (isPlain) return reading.both(input, result);
  reading.changes++;
  // The input type of `z.preprocess` is unknown. Usually the input is a value of `result`, or such a value as a string.
  if (first._zod.def.type === "transform" && type.isUnknown) return preprocessed(reading, node, result);
  return converted(reading, node, input, result);
}

function ofType(reading: Reading, node: Foreign, type: StaticType): Read {
  const { def } = node._zod;
  const parts = new Parts(reading, readZod, type);
  const isOptional = (part: Foreign): boolean => part._zod.optin !== undefined;
  const rules = rulesOf(reading, node);
  switch (def.type) {
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "date":
      return reading.scalar(def.type, rules);
    case "template_literal":
      return reading.scalar("string", allRules([matching(node._zod.pattern), rules]));
    case "literal":
    case "enum":
      return reading.constants(node._zod.values, type);
    case "file":
      return reading.file("File", rules);
    case "array":
      return parts.list(def.element, rules);
    case "tuple":
      return parts.tuple(def.items, isOptional, (at) => parts.one(def.rest, at), rules);
    case "object":
      return parts.object(def.shape, isOptional, (at) => parts.one(def.catchall, at));
    case "record":
      return parts.record(def.keyType, def.valueType, {
        isPartial: def.partial || !def.keyType._zod.values || isOptional(def.valueType),
        others: def.mode === "loose" ? reading.anything() : undefined,
      });
    case "map":
      return parts.map(def.keyType, def.valueType, rules);
    case "set":
      return parts.set(def.valueType, rules);
    case "union":
      return parts.union(def.options);
    case "intersection":
      return parts.intersection([def.left, def.right]);
    case "default":
    case "prefault":
      reading.changes++;
      return parts.union([def.innerType], undefined);
    case "optional":
      return parts.union([def.innerType], ...(node._zod.traits.has("$ZodExactOptional") ? [] : [undefined]));
    case "nullable":
      return parts.union([def.innerType], null);
    case "nonoptional":
      return reading.without(parts.one(def.innerType), [undefined]);
    case "catch":
      return withFallback(reading, def.innerType, parts.one(def.innerType));
    case "readonly":
    case "success":
      return parts.one(def.innerType);
    case "lazy":
      return parts.one(node._zod.innerType);
    case "pipe":
      return pipe(reading, node, type);
    case "transform":
      reading.changes++;
      return reading.fromType(type);
    default:
      return reading.byName(def.type, type);
  }
}

/** The inputs that `node` accepts. `type` is their static type. */
export function readZod(reading: Reading, node: Foreign, type: StaticType): Read {
  return reading.once(node, () => {
    const own = ofType(reading, node, type);
    return node._zod.def.coerce ? coerced(reading, node, own) : own;
  });
}

export function zodPart(node: Foreign, key: string | null): Foreign {
  const { type, checks = [], innerType, element, valueType, shape } = node._zod.def;
  if (checks.some((check: Foreign) => !/size|length/.test(check._zod.def.check))) return undefined;
  if (/^(?:optional|nullable|nonoptional|readonly)$/.test(type)) return zodPart(innerType, key);
  return key === null ? (element ?? (type === "record" ? valueType : undefined)) : shape?.[key];
}
