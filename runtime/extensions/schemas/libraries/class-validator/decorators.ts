/** Translates each of class-validator's decorators into rules for a value. */
import type { Foreign, Reading, Rules } from "../../reading.js";
import { textRules } from "./formats.js";

/** One decorator of a field, as class-validator's metadata has it. */
export interface Decorator {
  name: string;
  args: Foreign[];
  /** True for `{ each: true }`, which applies the decorator to each item of a collection. */
  each: boolean;
  /** Runs the decorator's validator, and returns whether `value` is valid. */
  check(value: unknown): boolean;
}

/**
 * The kind of value that a decorator accepts, such as `"string"` (see `familyOf`), and a function that turns the
 * decorator's arguments into rules.
 */
type Meaning = [family: string, rules?: (args: Foreign[]) => Rules & { unique?: boolean }];

const timeOf = (bound: Date | (() => Date)): number => Number(typeof bound === "function" ? bound() : bound);
/** Rules for a string's length. class-validator counts a surrogate pair as one character. */
const length = (minSize?: number, maxSize?: number): Rules => ({ minSize, maxSize, counts: "codePoints" });

const MEANINGS: Record<string, Meaning> = {
  isString: ["string"],
  isLength: ["string", ([least, most]) => length(least, most)],
  minLength: ["string", ([least]) => length(least)],
  maxLength: ["string", ([most]) => length(undefined, most)],
  isBoolean: ["boolean"],
  isNumber: [
    "number",
    ([{ maxDecimalPlaces: places } = {}]) => (places === undefined ? {} : { step: Number(`1e-${places}`) }),
  ],
  isInt: ["number", () => ({ step: 1 })],
  isDivisibleBy: ["number", ([step]) => ({ step: Math.abs(Math.trunc(step)) })],
  isPositive: ["number", () => ({ above: 0 })],
  isNegative: ["number", () => ({ below: 0 })],
  min: ["number", ([min]) => ({ min })],
  max: ["number", ([max]) => ({ max })],
  isDate: ["Date"],
  minDate: ["Date", ([bound]) => ({ min: timeOf(bound) })],
  maxDate: ["Date", ([bound]) => ({ max: timeOf(bound) })],
  isArray: ["array"],
  arrayNotEmpty: ["array", () => ({ minSize: 1 })],
  arrayMinSize: ["array", ([minSize]) => ({ minSize })],
  arrayMaxSize: ["array", ([maxSize]) => ({ maxSize })],
  arrayUnique: ["array", () => ({ unique: true })],
  arrayContains: ["array"],
  arrayNotContains: ["array"],
};

/**
 * The largest absolute value for each coordinate decorator. These accept a number or a string. The library converts a
 * number to a string to check it, so the number must print without an exponent.
 */
const DEGREES: Record<string, number> = { isLatitude: 90, isLongitude: 180 };
/** Decorators that can be put on a field of any type, and only exclude some values. */
const GENERAL =
  /^(?:isDefined|isEmpty|isNotEmpty|equals|notEquals|isIn|isNotIn|isEnum|isInstance|isObject|isNotEmptyObject)$/;

export function isBuiltIn({ name }: Decorator): boolean {
  return Object.hasOwn(MEANINGS, name) || GENERAL.test(name) || textRules(name) !== undefined;
}

/** The kind of value that a decorator accepts, such as `"string"`, or `undefined` if it accepts several kinds. */
export function familyFor({ name }: Decorator): string | undefined {
  if (Object.hasOwn(MEANINGS, name)) return MEANINGS[name][0];
  return textRules(name) && !Object.hasOwn(DEGREES, name) ? "string" : undefined;
}

/** Every value that a decorator accepts if it lists them, as `@IsIn` does, and otherwise `undefined`. */
export function listedBy({ name, args }: Decorator): unknown[] | undefined {
  if (name === "isIn") return args[0];
  if (name === "isEnum") return args[1] ?? Object.values(args[0]);
  return name === "equals" ? [args[0]] : name === "isEmpty" ? [undefined, null, ""] : undefined;
}

export function rulesFor(
  { name, args, check }: Decorator,
  family: string,
  reading: Reading,
): Rules & { unique?: boolean } {
  if (Object.hasOwn(MEANINGS, name)) return MEANINGS[name][1]?.(args) ?? {};
  if (family === "number" && Object.hasOwn(DEGREES, name))
    return { min: -DEGREES[name], max: DEGREES[name], step: 1e-6 };
  if (family !== "string") return {};
  return name === "isNotEmpty" ? { minSize: 1 } : (textRules(name)?.(check, args, reading) ?? {});
}
