/** Checks on what users pass in. Each error starts with `name`, which says whose argument it is. */
import { MAX_SIZE } from "../schema.js";
import type { SizeBounds } from "../types/strategy.js";
import { print } from "./print.js";

export function refuse(
  name: string,
  expected: string,
  value: unknown,
  kind: ErrorConstructor = TypeError,
): never {
  throw new kind(`${name} must be ${expected}, not ${print(value, 80)}.`);
}

export function checkFunction<F>(value: F, name: string): F {
  return typeof value === "function" ? value : refuse(name, "a function", value);
}

export function checkNumber(value: unknown, name: string): number {
  return typeof value === "number" && !Number.isNaN(value) ? value : refuse(name, "a number", value);
}

export function checkBigInt(value: unknown, name: string): bigint {
  return typeof value === "bigint" ? value : refuse(name, "a bigint", value);
}

export function checkShare(value: unknown, name: string): number {
  if (typeof value === "number" && value >= 0 && value <= 1) return value;
  return refuse(name, "from 0 to 1", value, RangeError);
}

export function checkFlag(value: unknown, name: string): boolean {
  return typeof value === "boolean" ? value : refuse(name, "true or false", value);
}

export function checkCount(value: unknown, name: string, least = 0): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  return refuse(name, `a whole number of ${least} or more`, value, RangeError);
}

export function checkKeys(value: unknown, known: readonly string[], noun: string): void {
  if (typeof value !== "object" || value === null)
    throw new TypeError(`Expected an object with a key for each ${noun}, not ${print(value, 80)}.`);
  for (const key of Object.keys(value)) {
    if (known.includes(key)) continue;
    const choices = known.length > 0 ? `Choose from ${known.join(", ")}.` : "There are none.";
    throw new TypeError(`\`${key}\` is no ${noun}. ${choices}`);
  }
}

/** Checks that `probability` is from 0 to 1, and returns it. */
export function prob(probability = 0.5): number {
  return checkShare(probability, "A `probability`");
}

/** Checks a size: exactly `size`, or from `size` to `max` inclusive, or a `{ min, max }`. */
export function sizeBounds(size: SizeBounds = {}, max?: number): { min: number; max: number } {
  if (typeof size !== "number") checkKeys(size, ["min", "max"], "part of a `size`");
  const bounds =
    typeof size === "number"
      ? { min: size, max: max ?? size }
      : { min: size.min ?? 0, max: size.max ?? Infinity };
  for (const bound of bounds.max === Infinity ? [bounds.min] : [bounds.min, bounds.max]) {
    if (checkCount(bound, "A `size`") > MAX_SIZE)
      refuse("A `size`", `at most ${MAX_SIZE}`, bound, RangeError);
  }
  if (bounds.min > bounds.max)
    throw new RangeError(`No size is at least ${bounds.min} and at most ${bounds.max}.`);
  return bounds;
}

/** Thrown when no value satisfies a strategy's constraints. The caller catches it and adds where they came from. */
export class Unsatisfiable extends RangeError {
  constructor(
    readonly reason: string,
    readonly wayOut?: string,
  ) {
    super(wayOut === undefined ? reason : `${reason}. ${wayOut}`);
  }
}

/** Returns `make()`. If that throws `Unsatisfiable`, throws a `RangeError` that names the user's call, `name`. */
export function nonEmpty<T>(name: string, make: () => T): T {
  try {
    return make();
  } catch (thrown) {
    if (!(thrown instanceof Unsatisfiable)) throw thrown;
    throw new RangeError(`This \`${name}\` has no value: ${thrown.message}.`, { cause: thrown });
  }
}
