/** Objects and tuples that are more than their fixed fields: index signatures, a base value, a spread part. */
import { accepts, Misfit, type Fitting } from "../../choices/fitting.js";
import type { Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { define, isPlainObject, Made, ownKeys } from "../../values/made.js";
import { print } from "../../values/print.js";
import { matchKey, Tuple, type Struct } from "../basic/product.js";
import { Constructed, Reshaped } from "../basic/reshaped.js";
import { unionOf } from "../basic/union.js";
import { List } from "./list.js";

type Entry = [key: unknown, value: unknown];

export interface IndexSignature {
  key: BaseStrategy<unknown>;
  value: BaseStrategy<unknown>;
}

/** The key of an index signature. `fit` converts a property name such as "1" back to the number that it came from. */
class Key extends Wrapper<unknown, unknown> {
  generate(source: Source): unknown {
    return this.inner.generate(source);
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    const isNumber =
      typeof value === "string" && String(Number(value)) === value && accepts(this.inner, Number(value));
    return this.inner.fit(isNumber ? Number(value) : value, fitting);
  }
}

/** A list of entries with distinct keys. `keys` counts the possible keys, and keys are compared by `keyOf(key)`. */
export function entries(
  entry: BaseStrategy<Entry>,
  size: { min: number; max: number },
  keys: number,
  keyOf: (key: unknown) => unknown,
): List<Entry> {
  if (size.min > keys) throw new Unsatisfiable(`it needs ${size.min} distinct keys, and only ${keys} exist`);
  return new List(
    entry,
    { min: size.min, max: keys <= 256 ? Math.min(size.max, keys) : size.max },
    { keys: [{ of: ([key]) => keyOf(key) }] },
  );
}

function propertyKey(key: unknown): string | symbol {
  return typeof key === "symbol" ? key : String(key);
}

/** An object with fields and index signatures. An added key never overwrites a field. */
export class Indexed extends Wrapper<[object, Entry[]], object> {
  constructor(
    private readonly known: Struct,
    signatures: readonly IndexSignature[],
    reserved: readonly string[],
    size: { min: number; max: number },
  ) {
    const taken = new Set([...known.keys, ...reserved]);
    const keys = signatures.map(({ key }) => new Key(key));
    const arms = signatures.map(({ value }, position) => {
      // Excludes fields, reserved names, and keys that match a narrower signature, whose value type may differ.
      const isFree = (key: unknown): boolean =>
        !taken.has(propertyKey(key)) && !keys.slice(0, position).some((narrower) => accepts(narrower, key));
      return new Tuple<Entry>(
        [taken.size + position > 0 ? keys[position].filter(isFree) : keys[position], value],
        [],
      );
    });
    const count = keys.reduce((total, key) => total + key.mostValues, 0);
    super(new Tuple([known, entries(unionOf(arms), size, count, propertyKey)], [""]));
  }

  generate(source: Source): object {
    const [object, extras] = this.inner.generate(source);
    for (const [key, value] of extras) define(object, propertyKey(key), value);
    return object;
  }

  override stored(span: Span): unknown {
    const [object, extras] = this.inner.stored(span) as [object, Entry[]];
    // A key with no literal form cannot be a property name here.
    if (extras.some(([key]) => key instanceof Made)) {
      return new Made(
        "entries",
        [object, extras],
        () => `{ ...${print(object)}, ...Object.fromEntries(${print(extras)}) }`,
      );
    }
    for (const [key, value] of extras) define(object, propertyKey(key), value);
    return object;
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    if (value instanceof Made && value.maker === "entries") return this.inner.fit(value.from, fitting);
    if (!isPlainObject(value)) throw new Misfit(value, "a plain object");
    const fieldKeys = new Set(this.known.keys.map((key) => matchKey(value, key)));
    const fields = {};
    const extras: Entry[] = [];
    for (const key of ownKeys(value)) {
      if (fieldKeys.has(key)) define(fields, key, value[key]);
      else extras.push([key, value[key]]);
    }
    return this.inner.fit([fields, extras], fitting);
  }
}

/** Trims each object to at most `limit` keys by deleting its last ones. The `required` keys are never deleted. */
export function withAtMost(
  object: BaseStrategy<object>,
  limit: number,
  required: readonly PropertyKey[],
): BaseStrategy<object> {
  const trim = (value: object): object => {
    const spare = isPlainObject(value) ? ownKeys(value).filter((key) => !required.includes(key)) : [];
    for (const key of spare.slice(limit - required.length)) Reflect.deleteProperty(value, key);
    return value;
  };
  return new Reshaped(object, trim, (value) => {
    if (isPlainObject(value) && ownKeys(value).length > limit)
      throw new Misfit(value, `an object of at most ${limit} keys`);
    return value;
  });
}

/** Whether the class of `instance` has a setter for `key`. The built-in `__proto__` setter does not count. */
function hasSetter(instance: object, key: string | symbol): boolean {
  const owner = Object.getPrototypeOf(instance) as object | null;
  if (owner === null || key === "__proto__") return false;
  return Object.getOwnPropertyDescriptor(owner, key)?.set !== undefined || hasSetter(owner, key);
}

/** An array, function or built-in with fields of its own. */
export class WithFields extends Constructed<[object, object], object> {
  constructor(base: BaseStrategy<unknown>, fields: BaseStrategy<object>) {
    super("Object.assign", new Tuple<[object, object]>([base, fields], ["", ""]), (target, own) => {
      for (const key of ownKeys(own))
        (hasSetter(target, key) ? Reflect.set : define)(target, key, Reflect.get(own, key));
      return target;
    });
  }

  /**
   * A user's example is the finished value, not a stored `Object.assign` call. It may lack fields that only brand the
   * type, as in `string[] & { __brand: "Path" }`.
   */
  override fit(value: unknown, fitting: Fitting): Plan {
    if (value instanceof Made || fitting.kind === "stored") return super.fit(value, fitting);
    const own = {};
    for (const key of ownKeys(Object(value)))
      if (!/^\d+$/.test(String(key))) define(own, key, Reflect.get(Object(value), key));
    return this.inner.fit([value, own], fitting);
  }
}

/** A tuple whose item at `rest` is a list that is spread in place. */
export function spreadTuple(items: readonly BaseStrategy<unknown>[], rest: number): BaseStrategy<unknown[]> {
  const after = items.length - rest - 1;
  return new Reshaped(
    new Tuple(
      items,
      items.slice(0, rest).map((_, position) => `[${position}]`),
    ),
    (parts) => [...parts.slice(0, rest), ...(parts[rest] as unknown[]), ...parts.slice(rest + 1)],
    (value) => {
      if (!Array.isArray(value) || value.length < items.length - 1)
        throw new Misfit(value, `a tuple of ${items.length - 1} or more items`);
      return [
        ...value.slice(0, rest),
        value.slice(rest, value.length - after),
        ...value.slice(value.length - after),
      ];
    },
  );
}
