/** Strategies built by hand. They need no transformer. */
import { checkStrategy, type BaseStrategy } from "../choices/strategy.js";
import type { SizeBounds, Strategy } from "../types/strategy.js";
import {
  checkBigInt,
  checkFlag,
  checkFunction,
  checkKeys,
  checkNumber,
  nonEmpty,
  refuse,
  sizeBounds,
} from "../values/arguments.js";
import { ownKeys } from "../values/made.js";
import { Constant, Generated } from "./basic/constant.js";
import { Struct, Tuple } from "./basic/product.js";
import { Recursive, settle } from "./basic/recursive.js";
import { unionOf } from "./basic/union.js";
import { structuralKey } from "./collections/list-rules.js";
import { List } from "./collections/list.js";
import { bigints, numbers } from "./numbers/numbers.js";

type ValueOf<S> =
  S extends Strategy<infer T>
    ? T
    : S extends readonly [number, Strategy<infer T>]
      ? T
      : S extends { strategy: Strategy<infer T> }
        ? T
        : never;
type Option =
  | Strategy<unknown>
  | readonly [weight: number, strategy: Strategy<unknown>]
  | { weight: number; strategy: Strategy<unknown> };

/** Always generates `value` itself, not a copy. For a value that a property may mutate, use `generate`. */
export function just<const T>(value: T): Strategy<T> {
  return new Constant(value);
}

/** A new value from `make` each time. It does not shrink. */
export function generate<T>(make: () => T): Strategy<T> {
  return new Generated(checkFunction(make, "The argument of `generate`"));
}

/** One of the options, each a strategy or `[weight, strategy]`. Shrinks toward the first. */
export function oneOf<Options extends Option[]>(...options: Options): Strategy<ValueOf<Options[number]>> {
  const pairs = options.map((option): readonly [unknown, Strategy<unknown>] => {
    if (Array.isArray(option)) return option as [unknown, Strategy<unknown>];
    return Object(option) === option && "strategy" in option
      ? [option.weight, option.strategy]
      : [1, option as Strategy<unknown>];
  });
  const weights = pairs.map(([weight]) =>
    typeof weight === "number" && weight >= 0 && weight < Infinity
      ? weight
      : refuse("A weight", "a finite number of 0 or more", weight, RangeError),
  );
  const arms = pairs.map(([, strategy]) => checkStrategy(strategy, "Each option of `oneOf`"));
  return unionOf(arms, weights.every((weight) => weight === 1) ? undefined : weights) as Strategy<
    ValueOf<Options[number]>
  >;
}

/** Calls `make` with the range in `args`, `(min, max)` or `({ min, max })`. An empty range throws, citing `name`. */
function ranged<T>(
  name: string,
  args: unknown[],
  make: (range: { min?: unknown; max?: unknown }) => BaseStrategy<T>,
): BaseStrategy<T> {
  const range = (typeof args[0] === "object" ? args[0] : { min: args[0], max: args[1] }) as {
    min?: unknown;
    max?: unknown;
  };
  checkKeys(range, ["min", "max"], `parameter of \`${name}\``);
  try {
    return make(range);
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    throw new RangeError(`\`${name}\` has no value from ${String(range.min)} to ${String(range.max)}.`, {
      cause: thrown,
    });
  }
}

function optional<N>(
  bound: unknown,
  name: string,
  check: (bound: unknown, name: string) => N,
): N | undefined {
  return bound === undefined ? undefined : check(bound, name);
}

function checkSafe(bound: unknown, name: string): number {
  return Number.isSafeInteger(bound)
    ? (bound as number)
    : refuse(name, "a safe integer, unless both bounds are bigints", bound);
}

/** Safe integers, or bigints if a bound is one. Both bounds are inclusive. Shrinks toward zero. */
export function integer(range?: { min?: number; max?: number }): Strategy<number>;
export function integer(range: { min?: bigint; max?: bigint }): Strategy<bigint>;
export function integer(min: number, max: number): Strategy<number>;
export function integer(min: bigint, max: bigint): Strategy<bigint>;
export function integer(...args: unknown[]): Strategy<number | bigint> {
  return ranged<number | bigint>("integer", args, ({ min, max }) =>
    typeof (min ?? max) === "bigint"
      ? bigints({ min: optional(min, "`min`", checkBigInt), max: optional(max, "`max`", checkBigInt) })
      : numbers({ step: 1, min: optional(min, "`min`", checkSafe), max: optional(max, "`max`", checkSafe) }),
  );
}

/** Finite numbers. Both bounds are inclusive. Shrinks toward short decimals near zero. */
export function float(range?: { min?: number; max?: number }): Strategy<number>;
export function float(min: number, max: number): Strategy<number>;
export function float(...args: unknown[]): Strategy<number> {
  return ranged("float", args, ({ min, max }) =>
    numbers({ min: optional(min, "`min`", checkNumber), max: optional(max, "`max`", checkNumber) }),
  );
}

/** Arrays of `item`. Shrinks toward the shortest. */
export function array<T>(
  item: Strategy<T>,
  params: { size?: SizeBounds; unique?: boolean } = {},
): Strategy<T[]> {
  checkKeys(params, ["size", "unique"], "parameter of `array`");
  const keys = checkFlag(params.unique ?? false, "`unique`") ? [{ of: structuralKey }] : [];
  return nonEmpty(
    "array",
    () => new List<T>(checkStrategy(item, "The item of `array`"), sizeBounds(params.size), { keys }),
  );
}

export function tuple<Items extends Strategy<unknown>[]>(
  ...items: Items
): Strategy<{ [K in keyof Items]: ValueOf<Items[K]> }> {
  return new Tuple(items.map((item) => checkStrategy(item, "Each item of `tuple`"))) as Strategy<never>;
}

export function object<Fields extends Record<PropertyKey, Strategy<unknown>>>(
  fields: Fields,
): Strategy<{ [K in keyof Fields]: ValueOf<Fields[K]> }> {
  if (Object(fields) !== fields) refuse("The argument of `object`", "an object of strategies", fields);
  const keys = ownKeys(fields);
  return new Struct(
    keys,
    keys.map((key) => checkStrategy(fields[key], `The field \`${String(key)}\` of \`object\``)),
  ) as Strategy<never>;
}

/**
 * A strategy that contains itself: `recursive((self) => oneOf(leaf, array(self)))`, or with a separate leaf,
 * `recursive(leaf, (self) => array(self))`. The size budget limits how large its values grow.
 */
export function recursive<T>(define: (self: Strategy<T>) => Strategy<T>): Strategy<T>;
export function recursive<T>(leaf: Strategy<T>, branch: (self: Strategy<T>) => Strategy<T>): Strategy<T>;
export function recursive<T>(
  first: Strategy<T> | ((self: Strategy<T>) => Strategy<T>),
  branch?: (self: Strategy<T>) => Strategy<T>,
): Strategy<T> {
  const define = checkFunction(branch ?? first, "The last argument of `recursive`") as (
    self: Strategy<T>,
  ) => Strategy<T>;
  const self: Recursive<T> = new Recursive(() => whole);
  const defined = checkStrategy(define(self), "The result of `recursive`'s function");
  const whole = branch
    ? unionOf([checkStrategy(first as Strategy<T>, "The leaf of `recursive`"), defined])
    : defined;
  try {
    settle(self);
  } catch (thrown) {
    // This call is nested in another `recursive` that is still being defined. The outer call checks both.
    if (thrown instanceof ReferenceError) return self;
    throw thrown;
  }
  if (self.cost === Infinity)
    throw new RangeError(
      "This `recursive` has no finite value. Give it a way out, such as `oneOf(leaf, ...)` or an array that may be empty.",
    );
  return self;
}
