/** Rules, which are the constraints from wrapper types and JSDoc tags, and how they combine into schemas. */
import type * as ts from "typescript";
import type {
  BigIntSchema,
  NumberSchema,
  Primitive,
  Range,
  Sized,
  StringSchema,
} from "../../../runtime/schema.js";
import { Unsatisfiable } from "../../../runtime/values/arguments.js";
import type { Location } from "../../compiler/compiler.js";
import type { Syntax } from "./hints.js";
import { bothRanges, bothSizes, inclusiveTimes } from "../../../runtime/values/constraints.js";

export type Category = "number" | "bigint" | "date" | "string" | "array" | "collection" | "record" | "other";

const NUMERIC: Category[] = ["number", "bigint"];
const ORDERED: Category[] = [...NUMERIC, "date"];
const LISTS: Category[] = ["array", "collection"];
const SIZED: Category[] = ["string", "array", "collection", "record"];

const TAGS = {
  minimum: ORDERED,
  maximum: ORDERED,
  exclusiveMinimum: ORDERED,
  exclusiveMaximum: ORDERED,
  multipleOf: ORDERED,
  minLength: ["string"],
  maxLength: ["string"],
  pattern: ["string"],
  format: ["string"],
  minItems: LISTS,
  maxItems: LISTS,
  uniqueItems: LISTS,
  minProperties: ["record"],
  maxProperties: ["record"],
  const: [],
  weight: [],
  skip: [],
} satisfies Record<string, Category[]>;

/** The categories of type that each rule applies to. */
const APPLIES = {
  ...TAGS,
  odd: NUMERIC,
  nonZero: NUMERIC,
  finite: NUMERIC,
  float: ["number"],
  noNegativeZero: ["number"],
  alphabet: ["string"],
  matching: ["string"],
  minSize: SIZED,
  maxSize: SIZED,
  sorted: ["array"],
  definedValues: ["record"],
  sumTo: ["array"],
  mayBeInvalid: ["date"],
  ref: [],
  ordered: [],
  foreignKey: [],
  keyed: [],
  named: [],
  returned: [],
  schema: [],
} satisfies Record<string, Category[]>;

export type RuleName = keyof typeof APPLIES;
export const TAG_NAMES = Object.keys(TAGS) as RuleName[];

/** A value that a type names. In `(typeof schemas)["user"]`, `name` is `schemas` and `keys` is `["user"]`. */
export interface NamedValue {
  name: ts.EntityName;
  keys: string[];
}

/** A type that is inferred from a Standard Schema, as by `z.infer<typeof S>`, or a part of such a type. */
export interface Inferred {
  /** The syntax that names the schema, such as `typeof S`. `schemaType` is the checker's type for it. */
  written: ts.Node;
  schemaType: ts.Type;
  /**
   * The variable that holds the Standard Schema, or `undefined` if there is none, as in
   * `ReturnType<typeof makeSchema>`.
   */
  value: NamedValue | undefined;
  givesInput: boolean;
  path: (string | null)[];
  /** The type of the part that `path` selects, such as `z.infer<typeof S>["name"]` for the path `["name"]`. */
  type: ts.Type;
}

export interface Rule {
  name: RuleName;
  value: Primitive;
  /** The location of the JSDoc tag. It is absent for a wrapper's rule. */
  tag?: Location;
  /**
   * If true, the rule is dropped where it does not fit the type, instead of causing an error. This is set, for example,
   * on a tag from another package, and on the tags of a field whose type a mapped type may have changed.
   */
  lenient?: boolean;
  /** For a rule called "schema": the Standard Schema that the type is inferred from. */
  inferred?: Inferred;
  /** For a wrapper: the `Value` of its `Rule<Name, Value>`, which is a tuple if the wrapper takes several arguments. */
  argument?: ts.Type;
  /** The elements of `argument` if it is a tuple, as it is for `Ref`. */
  args?: readonly ts.Type[];
  /**
   * For a rule called "named": the type and syntax that `registerFields` gives the field. `isOwned` is true for
   * `registerFields<Fields, Of>`, which also names the type that contains the field.
   */
  narrowing?: Syntax & { type: ts.Type; isOwned: boolean };
}

export function leniently(rules: readonly Rule[]): Rule[] {
  return rules.map((rule) => ({ ...rule, lenient: true }));
}

/** `@weight` and `@skip` say how often an arm is chosen, and nothing about its values. */
export function isChoiceRule({ name }: Rule): boolean {
  return name === "weight" || name === "skip";
}

/** OpenAPI's formats for numbers, as ranges. */
const NUMBER_FORMATS: Record<string, Range<number | bigint> | undefined> = {
  int32: { min: -(2n ** 31n), max: 2n ** 31n - 1n, step: 1 },
  uint32: { min: 0n, max: 2n ** 32n - 1n, step: 1 },
  int64: { min: -(2n ** 63n), max: 2n ** 63n - 1n, step: 1 },
  uint64: { min: 0n, max: 2n ** 64n - 1n, step: 1 },
  float: undefined,
  double: undefined,
};

export function applies({ name, value }: Rule, category: Category): boolean {
  // A bound that is a string, as in `@minimum "2024-01-31"`, applies only to dates. A numeric bound never does.
  if (/imum$/.test(name) && (typeof value === "string") !== (category === "date")) return false;
  const isNumberFormat = name === "format" && Object.hasOwn(NUMBER_FORMATS, value as string);
  return (isNumberFormat ? NUMERIC : ((APPLIES[name] as Category[] | undefined) ?? [])).includes(category);
}

function valuesOf<T>(rules: readonly Rule[], ...names: RuleName[]): T[] {
  return rules.filter(({ name }) => names.includes(name)).map(({ value }) => value as T);
}

export function has(rules: readonly Rule[], name: RuleName): true | undefined {
  return valuesOf(rules, name).some((value) => value !== false && typeof value !== "string") || undefined;
}

export function sizeFrom(rules: readonly Rule[]): Sized {
  const { minSize, maxSize } = [
    ...valuesOf<number>(rules, "minSize", "minLength", "minItems", "minProperties").map((minSize) => ({
      minSize,
    })),
    ...valuesOf<number>(rules, "maxSize", "maxLength", "maxItems", "maxProperties").map((maxSize) => ({
      maxSize,
    })),
  ].reduce<Sized>(bothSizes, {});
  return { minSize: minSize || undefined, maxSize };
}

const BOUNDS = {
  minimum: "min",
  maximum: "max",
  exclusiveMinimum: "above",
  exclusiveMaximum: "below",
} as const;

/** A range for each bound among `rules`. */
function boundsIn<N>(rules: readonly Rule[], convert: (value: never) => N): Range<N>[] {
  return Object.entries(BOUNDS).flatMap(([name, end]) =>
    valuesOf<never>(rules, name as RuleName).map((value) => ({ [end]: convert(value) })),
  );
}

/**
 * Intersects the bounds in `rules` without rounding them, and combines the steps into one. Throws
 * `RangeError` if they clash.
 */
function rangeFrom(rules: readonly Rule[], isWhole: boolean): Range<number | bigint> {
  const steps = valuesOf<number | bigint>(rules, "multipleOf");
  if (steps.some((step) => step == 0)) throw new RangeError("nothing but 0 is a multiple of 0");
  const formats = valuesOf<string>(rules, "format").flatMap((name) => NUMBER_FORMATS[name] ?? []);
  return [
    ...boundsIn<number | bigint>(rules, (bound) => bound),
    ...formats,
    ...steps.map((step) => ({ step })),
    ...(isWhole ? [{ step: 1n }] : []),
    ...(has(rules, "odd") ? [{ step: 2, offset: 1 }] : []),
  ].reduce<Range<number | bigint>>(bothRanges, {});
}

export function numberFrom(rules: readonly Rule[]): NumberSchema {
  const range = rangeFrom(rules, false);
  const [min, max, above, below, step, offset] = [
    range.min,
    range.max,
    range.above,
    range.below,
    range.step,
    range.offset,
  ].map((value) => (value === undefined ? undefined : Number(value)));
  const widths = valuesOf<32 | 64>(rules, "float");
  return {
    kind: "number",
    ...{ min, max, above, below, step, offset },
    nonZero: has(rules, "nonZero"),
    bits: widths.includes(32) ? 32 : undefined,
    nonFinite: (widths.length > 0 && !has(rules, "finite")) || undefined,
    noNegativeZero: has(rules, "noNegativeZero"),
  };
}

export function bigintFrom(rules: readonly Rule[]): BigIntSchema {
  const range = rangeFrom(rules, true);
  const whole = (value: number | bigint | undefined, round = Math.round): bigint | undefined =>
    typeof value === "number" ? BigInt(round(value)) : value;
  return {
    kind: "bigint",
    min: whole(range.min, Math.ceil),
    max: whole(range.max, Math.floor),
    above: whole(range.above, Math.floor),
    below: whole(range.below, Math.ceil),
    step: range.step == 1 ? undefined : whole(range.step),
    offset: whole(range.offset),
    nonZero: has(rules, "nonZero"),
  };
}

/**
 * Matches an ISO date, or a date and time with a UTC offset. Without an offset, the time would depend
 * on the local zone.
 */
const ISO_DATE =
  /^((?:\d{4}|[+-]\d{6})(?:-\d\d(?:-\d\d)?)?)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?(?:Z|[+-]\d\d:\d\d))?$/;

function timeOf(text: string): number {
  const day = ISO_DATE.exec(text)?.[1];
  // Check that the day survives a round trip, since `Date.parse` rolls 30 February over into March.
  if (day && new Date(day).toJSON()?.startsWith(day) && !Number.isNaN(Date.parse(text)))
    return Date.parse(text);
  throw new Unsatisfiable(
    `"${text}" is no ISO date`,
    'Write a day as "2024-01-31", or a moment with its zone as "2024-01-31T12:00:00Z".',
  );
}

/** The bounds and the step of a date, in milliseconds. */
export function timesFrom(rules: readonly Rule[]): { min?: number; max?: number; step?: number } {
  const { min, max } = inclusiveTimes(boundsIn(rules, timeOf).reduce(bothRanges, {}));
  if (min !== undefined && max !== undefined && min > max) throw new RangeError("no date fits its bounds");
  const steps = rules.filter(({ name }) => name === "multipleOf");
  return { min, max, step: steps.length > 0 ? Number(rangeFrom(steps, true).step) : undefined };
}

export function stringFrom(rules: readonly Rule[], template?: string): StringSchema {
  const patterns = [
    ...valuesOf<string>(rules, "matching").map((source) => ({ source })),
    ...valuesOf<string>(rules, "pattern").map((source) => ({ source, partial: true })),
    ...(template === undefined ? [] : [{ source: template, flags: "u" }]),
  ];
  const formats = [...new Set(valuesOf<string>(rules, "format"))];
  const alphabets = valuesOf<"any" | "char">(rules, "alphabet");
  return {
    kind: "string",
    ...sizeFrom(rules),
    alphabet: alphabets.includes("char") ? "char" : alphabets[0],
    patterns: patterns.length > 0 ? patterns : undefined,
    formats: formats.length > 0 ? formats : undefined,
  };
}
