/** Constraints, from wrapper types and JSDoc tags alike, and how they add up. */
import type * as ts from "typescript";
import type { BigIntSchema, NumberSchema, Primitive, Sized, StringSchema } from "../../../runtime/schema.js";
import { Unsatisfiable } from "../../../runtime/values/arguments.js";
import type { Location } from "../../compiler/compiler.js";
import type { Syntax } from "./hints.js";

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
  multipleOf: NUMERIC,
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
  named: [],
  returned: [],
  schema: [],
} satisfies Record<string, Category[]>;

export type RuleName = keyof typeof APPLIES;
export const TAG_NAMES = Object.keys(TAGS) as RuleName[];

/** The name after `typeof`, and the keys in brackets after that. */
export interface NamedValue {
  name: ts.EntityName;
  keys: string[];
}

/** A type that is written as `z.infer<typeof S>` or its like, or a part of one. */
export interface Inferred {
  /** The schema's type as it is written, and as the checker has it. */
  written: ts.Node;
  schemaType: ts.Type;
  /** Absent where that names no one value, as a function's result does not. */
  value: NamedValue | undefined;
  givesInput: boolean;
  path: (string | null)[];
  /** What the part at `path` gives. */
  type: ts.Type;
}

export interface Rule {
  name: RuleName;
  value: Primitive;
  /** Where it stands, if it is a tag and not a wrapper. */
  tag?: Location;
  /** It is dropped where it does not fit: it is another package's, or a mapped type changed its field. */
  lenient?: boolean;
  /** For `schema`: what the type is inferred from. */
  inferred?: Inferred;
  /** For a wrapper that takes several arguments, such as `Ref`. */
  args?: readonly ts.Type[];
  /** For `named`: what `registerFields` says of the field. */
  narrowing?: Syntax & { type: ts.Type };
}

export function leniently(rules: readonly Rule[]): Rule[] {
  return rules.map((rule) => ({ ...rule, lenient: true }));
}

/** `@weight` and `@skip` say how often an arm is chosen, and nothing about its values. */
export function isChoiceRule({ name }: Rule): boolean {
  return name === "weight" || name === "skip";
}

/** OpenAPI's formats for numbers, as ranges. */
const NUMBER_FORMATS: Record<string, [min: bigint, max: bigint] | undefined> = {
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint32: [0n, 2n ** 32n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
  float: undefined,
  double: undefined,
};

export function applies({ name, value }: Rule, category: Category): boolean {
  // A bound is a date's if it is text, and a number's if it is not.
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

function greatest<N extends number | bigint>(values: N[]): N | undefined {
  return values.reduce<N | undefined>(
    (most, value) => (most === undefined || value > most ? value : most),
    undefined,
  );
}

function least<N extends number | bigint>(values: N[]): N | undefined {
  return values.reduce<N | undefined>(
    (fewest, value) => (fewest === undefined || value < fewest ? value : fewest),
    undefined,
  );
}

export function sizeFrom(rules: readonly Rule[]): Sized {
  return {
    minSize:
      greatest(valuesOf<number>(rules, "minSize", "minLength", "minItems", "minProperties")) || undefined,
    maxSize: least(valuesOf<number>(rules, "maxSize", "maxLength", "maxItems", "maxProperties")),
  };
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

/** The least common multiple of decimals, as a fraction over a power of ten. */
function commonStep(steps: (number | bigint)[]): { top: bigint; bottom: bigint } {
  const decimals = steps.map((step) => {
    const [mantissa, exponent = "0"] = String(step).replace("-", "").split("e");
    return {
      digits: BigInt(mantissa.replace(".", "")),
      places: (mantissa.split(".")[1]?.length ?? 0) - Number(exponent),
    };
  });
  const places = Math.max(0, ...decimals.map((decimal) => decimal.places));
  const wholes = decimals.map((decimal) => decimal.digits * 10n ** BigInt(places - decimal.places));
  if (wholes.includes(0n)) throw new RangeError("nothing but 0 is a multiple of 0");
  return { top: wholes.reduce((a, b) => (a / gcd(a, b)) * b), bottom: 10n ** BigInt(places) };
}

/** The bounds as they were written, with the steps solved into one. Throws `RangeError` if they clash. */
function rangeFrom(
  rules: readonly Rule[],
  isWhole: boolean,
): { bounds: (number | bigint | undefined)[]; step?: { top: bigint; bottom: bigint }; offset?: bigint } {
  const formats = valuesOf<string>(rules, "format")
    .map((name) => NUMBER_FORMATS[name])
    .filter((range) => range !== undefined);
  const bounds = [
    greatest([...valuesOf<number | bigint>(rules, "minimum"), ...formats.map(([min]) => min)]),
    least([...valuesOf<number | bigint>(rules, "maximum"), ...formats.map(([, max]) => max)]),
    greatest(valuesOf<number | bigint>(rules, "exclusiveMinimum")),
    least(valuesOf<number | bigint>(rules, "exclusiveMaximum")),
  ];
  const steps = [
    ...valuesOf<number | bigint>(rules, "multipleOf"),
    ...(isWhole || formats.length > 0 || has(rules, "odd") ? [1] : []),
  ];
  if (steps.length === 0) return { bounds };
  const step = commonStep(steps);
  if (!has(rules, "odd")) return { bounds, step };
  const whole = step.top / step.bottom;
  if (whole % 2n === 0n) throw new RangeError(`no multiple of ${whole} is odd`);
  return { bounds, step: { top: 2n * whole, bottom: 1n }, offset: whole };
}

export function numberFrom(rules: readonly Rule[]): NumberSchema {
  const { bounds, step, offset } = rangeFrom(rules, false);
  const [min, max, above, below] = bounds.map((bound) => (bound === undefined ? undefined : Number(bound)));
  const widths = valuesOf<32 | 64>(rules, "float");
  return {
    kind: "number",
    ...{ min, max, above, below },
    step: step && Number(step.top) / Number(step.bottom),
    offset: offset === undefined ? undefined : Number(offset),
    nonZero: has(rules, "nonZero"),
    bits: widths.includes(32) ? 32 : undefined,
    nonFinite: (widths.length > 0 && !has(rules, "finite")) || undefined,
    noNegativeZero: has(rules, "noNegativeZero"),
  };
}

export function bigintFrom(rules: readonly Rule[]): BigIntSchema {
  const { bounds, step, offset } = rangeFrom(rules, true);
  const roundings = [Math.ceil, Math.floor, Math.floor, Math.ceil];
  const [min, max, above, below] = bounds.map((bound, at) =>
    typeof bound === "number" ? BigInt(roundings[at](bound)) : bound,
  );
  const whole = step && step.top / step.bottom;
  return {
    kind: "bigint",
    min,
    max,
    above,
    below,
    step: whole === 1n ? undefined : whole,
    offset,
    nonZero: has(rules, "nonZero"),
  };
}

/** A day, or a moment with its offset. Without one, the time would depend on the machine's zone. */
const ISO_DATE =
  /^((?:\d{4}|[+-]\d{6})(?:-\d\d(?:-\d\d)?)?)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?(?:Z|[+-]\d\d:\d\d))?$/;

function timeOf(text: string): number {
  const day = ISO_DATE.exec(text)?.[1];
  // `Date.parse` takes 30 February for a day in March.
  if (day && new Date(day).toJSON()?.startsWith(day) && !Number.isNaN(Date.parse(text)))
    return Date.parse(text);
  throw new Unsatisfiable(
    `"${text}" is no ISO date`,
    'Write a day as "2024-01-31", or a moment with its zone as "2024-01-31T12:00:00Z".',
  );
}

/** The bounds of a date, in milliseconds. */
export function timesFrom(rules: readonly Rule[]): { min?: number; max?: number } {
  const times = (name: RuleName, step = 0): number[] =>
    valuesOf<string>(rules, name).map((text) => timeOf(text) + step);
  const min = greatest([...times("minimum"), ...times("exclusiveMinimum", 1)]);
  const max = least([...times("maximum"), ...times("exclusiveMaximum", -1)]);
  if (min !== undefined && max !== undefined && min > max) throw new RangeError("no date fits its bounds");
  return { min, max };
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
