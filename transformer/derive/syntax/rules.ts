/** Constraints, from wrapper types and JSDoc tags alike, and how they add up. */
import type * as ts from "typescript";
import type { BigIntSchema, NumberSchema, Primitive, Sized, StringSchema } from "../../../runtime/schema.js";
import type { Location } from "../../compiler/compiler.js";

export type Category = "number" | "bigint" | "string" | "array" | "collection" | "record" | "other";

const NUMERIC: Category[] = ["number", "bigint"];
const LISTS: Category[] = ["array", "collection"];
const SIZED: Category[] = ["string", "array", "collection", "record"];

const TAGS = {
  minimum: NUMERIC,
  maximum: NUMERIC,
  exclusiveMinimum: NUMERIC,
  exclusiveMaximum: NUMERIC,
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
  mayBeInvalid: ["other"],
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
  const isNumberFormat = name === "format" && Object.hasOwn(NUMBER_FORMATS, value as string);
  return (isNumberFormat ? NUMERIC : ((APPLIES[name] as Category[] | undefined) ?? [])).includes(category);
}

function valuesOf<T>(rules: readonly Rule[], ...names: RuleName[]): T[] {
  return rules.filter(({ name }) => names.includes(name)).map(({ value }) => value as T);
}

export function has(rules: readonly Rule[], name: RuleName): true | undefined {
  return valuesOf(rules, name).some((value) => value !== false) || undefined;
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
