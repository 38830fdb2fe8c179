/** Reads a schema of Valibot, which is a plain object with its actions in `pipe`. */
import { tagOf } from "../../../values/made.js";
import { converted, preprocessed, withFallback, wordsFor } from "./conversions.js";
import { CHECK_DIGITS, endingWith, including, matching, startingWith, url } from "./formats.js";
import { acrossCaseChange, allRules, type Foreign, type Read, type Reading, type Rules } from "../reading.js";
import { StaticType } from "../static-type.js";
import { isAccepted } from "../validation.js";
import { Parts } from "./parts.js";

/** The values that `parseBoolean` accepts by default. */
const BOOLEANS = {
  truthy: [true, 1, "true", "1", "yes", "y", "on", "enabled"],
  falsy: [false, 0, "false", "0", "no", "n", "off", "disabled"],
};
/**
 * Transformations that can be ignored when generating. Each either leaves a value unchanged, or normalises a string to
 * one that could itself have been the input, as `trim` does.
 */
const TIDYING = /^(?:brand|flavor|readonly|guard|trim\w*|to_(?:lower|upper)_case|normalize)$/;
const COUNTS: Record<string, Rules["counts"]> = {
  length: "codeUnits",
  code_points: "codePoints",
  graphemes: "codePoints",
};
const CONVERSIONS: Record<string, "number" | "bigint" | "date" | undefined> = {
  to_number: "number",
  to_bigint: "bigint",
  to_date: "date",
};

/**
 * The rules of one action. A custom function, or an action that only excludes a few values, contributes no rules, and
 * is enforced only by validation.
 */
function actionRules({ type, requirement }: Foreign): Rules {
  const value = tagOf(requirement) === "Date" ? Number(requirement) : requirement;
  if (tagOf(requirement) === "RegExp") return matching(requirement);
  const [, end, unit] = /^(?:(min|max)_)?(length|size|entries|bytes|code_points|graphemes)$/.exec(type) ?? [];
  if (unit) {
    // A character is one to four bytes.
    const least = unit === "bytes" ? Math.ceil(value / 4) : value;
    return {
      minSize: end === "max" ? undefined : least,
      maxSize: end === "min" ? undefined : value,
      counts: COUNTS[unit],
    };
  }
  const isBound = typeof value === "number" || typeof value === "bigint";
  const rules: Record<string, (() => Rules) | undefined> = {
    min_value: () => (isBound ? { min: value } : {}),
    max_value: () => (isBound ? { max: value } : {}),
    gt_value: () => (isBound ? { above: value } : {}),
    lt_value: () => (isBound ? { below: value } : {}),
    multiple_of: () => ({ step: value }),
    integer: () => ({ step: 1 }),
    safe_integer: () => ({ step: 1 }),
    finite: () => ({ nonFinite: false }),
    empty: () => ({ maxSize: 0 }),
    non_empty: () => ({ minSize: 1 }),
    non_trimmed: () => matching(/^\s|\s$/),
    trimmed: () => matching(/^(?:\S(?:[^]*\S)?)?$/u),
    mime_type: () => ({ mimes: value }),
    starts_with: () => startingWith(value),
    ends_with: () => endingWith(value),
    includes: () => (typeof value === "string" ? including(value) : {}),
    url: () => url(value),
    credit_card: () => CHECK_DIGITS.card(value),
    imei: () => CHECK_DIGITS.imei(value),
    isbn: () => CHECK_DIGITS.isbn(value),
  };
  return rules[type]?.() ?? {};
}

const isOptionalField = ({ type, fallback }: Foreign): boolean =>
  /^(?:(?:exact_)?optional|nullish)$/.test(type) || fallback !== undefined;

function ofType(reading: Reading, node: Foreign, actions: readonly Foreign[], type: StaticType): Read {
  const parts = new Parts(reading, readValibot, type);
  const listed = actions.find((action) => action.type === "value" || action.type === "values");
  const values = listed && [listed.requirement].flat().filter((value) => typeof value !== "object");
  if (values?.length > 0) return reading.constants(values, type);
  if (actions.some((action) => /^(?:max_)?graphemes$/.test(action.type)))
    reading.gaps.add("a text with a limit on its graphemes has no more code points than that");
  const rulesIn = (some: readonly Foreign[]): Rules =>
    allRules([{ nonFinite: true }, ...some.map(actionRules)]);
  const cased = actions.findIndex((action) => /^to_(?:lower|upper)_case$/.test(action.type));
  const rules =
    cased < 0
      ? rulesIn(actions)
      : acrossCaseChange(rulesIn(actions.slice(0, cased)), rulesIn(actions.slice(cased)));
  /**
   * Pipes `part` through `actions`. The actions on a schema such as `v.optional` or `v.union` apply to the schemas
   * inside it.
   */
  const inside = (part: Foreign): Foreign =>
    actions.length > 0 ? { ...part, pipe: [part, ...actions] } : part;
  const or = (...empty: unknown[]): Read => {
    reading.changes += Number(node.default !== undefined);
    return parts.union([inside(node.wrapped)], ...empty);
  };
  const rest = (at: StaticType): Read =>
    node.type.startsWith("loose") ? reading.anything() : parts.one(node.rest, at);
  switch (node.type) {
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "date":
      return reading.scalar(node.type, rules);
    case "literal":
      return reading.constant(node.literal, type);
    case "picklist":
    case "enum":
      return reading.constants(node.options, type);
    case "file":
    case "blob":
      return reading.file(node.type === "file" ? "File" : "Blob", rules);
    case "array":
      return parts.list(node.item, rules);
    case "tuple":
    case "loose_tuple":
    case "strict_tuple":
    case "tuple_with_rest":
      return parts.tuple(node.items, (item) => isAccepted(item, undefined), rest, rules);
    case "object":
    case "loose_object":
    case "strict_object":
    case "object_with_rest":
      return parts.object(node.entries, isOptionalField, rest, rules);
    case "record":
      return parts.record(node.key, node.value, { isPartial: true, size: rules });
    case "map":
      return parts.map(node.key, node.value, rules);
    case "set":
      return parts.set(node.value, rules);
    case "union":
    case "variant":
      return parts.union(node.options.map(inside));
    case "intersect":
      return parts.intersection(node.options);
    case "exact_optional":
      return or();
    case "optional":
    case "undefinedable":
      return or(undefined);
    case "nullable":
      return or(null);
    case "nullish":
      return or(undefined, null);
    case "non_optional":
      return reading.without(parts.one(inside(node.wrapped)), [undefined]);
    case "non_nullable":
      return reading.without(parts.one(inside(node.wrapped)), [null]);
    case "non_nullish":
      return reading.without(parts.one(inside(node.wrapped)), [undefined, null]);
    case "lazy":
      if (node.getter.length === 0) return parts.one(inside(node.getter()));
      reading.gaps.add("a `lazy` that looks at its input is generated from its static type");
      return reading.fromType(type);
    default:
      return reading.byName(node.type, type);
  }
}

/** Flattens the pipe of `node` into a list of steps. A pipe's first schema may itself have a pipe. */
function stepsOf(node: Foreign): Foreign[] {
  return node.pipe ? [...stepsOf(node.pipe[0]), ...node.pipe.slice(1)] : [node];
}

const isChange = ({ kind, type }: Foreign): boolean => kind === "transformation" && !TIDYING.test(type);

/** The values that pass all of `steps`. The first step must be a schema, and no step may transform the value. */
function passing(reading: Reading, steps: readonly Foreign[], type: StaticType): Read {
  const next = steps.findIndex((step, at) => at > 0 && step.kind === "schema");
  const own = ofType(reading, steps[0], steps.slice(1, next < 0 ? undefined : next), type);
  if (next < 0) return own;
  const later = [...stepsOf(steps[next]), ...steps.slice(next + 1)];
  const end = later.findIndex(isChange);
  return reading.both(own, passing(reading, end < 0 ? later : later.slice(0, end), type)) ?? own;
}

function piped(reading: Reading, node: Foreign, type: StaticType): Read {
  const steps = stepsOf(node);
  reading.changes += steps.filter(({ kind }) => kind === "transformation").length;
  const at = steps.findIndex(isChange);
  const input = passing(reading, at < 0 ? steps : steps.slice(0, at), type);
  if (at < 0) return input;
  if (steps[at].type === "parse_boolean") {
    const { truthy, falsy } = { ...BOOLEANS, ...steps[at].config };
    return wordsFor(reading, node, [...truthy, ...falsy]);
  }
  // In `v.pipe(v.string(), v.transform(Number), v.minValue(1))`, the steps after the conversion constrain its result.
  // Read those steps, to find inputs that convert to a valid result.
  const after = steps.slice(at + 1);
  const kind = steps[at].operation === Number && after.length > 0 ? "number" : CONVERSIONS[steps[at].type];
  const later = kind
    ? [{ type: kind }, ...after]
    : after[0]?.kind === "schema"
      ? [...stepsOf(after[0]), ...after.slice(1)]
      : [];
  if (later.length === 0) return input;
  const end = later.findIndex(isChange);
  const result = passing(reading, end < 0 ? later : later.slice(0, end), StaticType.NONE);
  return /^(?:any|unknown)$/.test(steps[0].type)
    ? preprocessed(reading, node, result)
    : converted(reading, node, input, result);
}

/** The inputs that `node` accepts. `type` is their static type. */
export function readValibot(reading: Reading, node: Foreign, type: StaticType): Read {
  return reading.once(node, () => {
    const valid = piped(reading, node, type);
    if (node.fallback === undefined) return valid;
    const validate = (value: unknown): unknown => {
      const { issues } = node["~run"]({ value }, {});
      return { issues: issues ?? (Object.is(node["~run"]({ value }, {}).value, value) ? undefined : []) };
    };
    return withFallback(reading, { "~standard": { validate } }, valid);
  });
}

export function valibotPart(node: Foreign, key: string | null): Foreign {
  const isKept = ({ kind, type }: Foreign): boolean =>
    kind === "metadata" || /length$|empty$|^readonly$|^brand$/.test(type);
  if (!stepsOf(node).slice(1).every(isKept) || (node.default ?? node.fallback) !== undefined)
    return undefined;
  if (node.wrapped) return valibotPart(node.wrapped, key);
  return key === null
    ? (node.item ?? (node.type === "record" ? node.value : undefined))
    : node.entries?.[key];
}
