/** Strategies for built-in types such as `Date` and `Map`, each made by a call with simpler values as arguments. */
import { BaseStrategy } from "../../choices/strategy.js";
import type { BuiltinSchema } from "../../schema.js";
import { Duration, MAX_SECS } from "../../types/duration.js";
import type { SizeBounds } from "../../types/strategy.js";
import { refuse } from "../../values/arguments.js";
import { Made, madeOfBytes, tagOf } from "../../values/made.js";
import { print } from "../../values/print.js";
import { Constant } from "../basic/constant.js";
import { Tuple } from "../basic/product.js";
import { Reshaped } from "../basic/reshaped.js";
import { Union } from "../basic/union.js";
import type { Key } from "../collections/list-rules.js";
import { List } from "../collections/list.js";
import { entries } from "../collections/objects.js";
import { Moments } from "../numbers/dates.js";
import { Indexes } from "../numbers/indexes.js";
import { integersFrom } from "../numbers/integers.js";
import { bigints } from "../numbers/numbers.js";
import { plainText } from "../text/strings.js";
import { call, construct, type Part } from "./construct.js";
import { bothRanges, narrowSize } from "../../values/constraints.js";

export interface BuiltinParams {
  size?: SizeBounds;
  min?: unknown;
  max?: unknown;
}

function timeOf(bound: unknown): number | undefined {
  if (bound === undefined) return undefined;
  return tagOf(bound) === "Date" && !Number.isNaN(Number(bound))
    ? Number(bound)
    : refuse("A date's bound", "a valid `Date`", bound);
}

/** Generates NaN. It is not a `Constant`, because a constant would rank as simpler than any valid time. */
function invalidTime(): BaseStrategy<number> {
  return new Reshaped(
    integersFrom(0, 0),
    () => NaN,
    (time) => (Number.isNaN(time) ? 0 : undefined),
  );
}

async function* streamOf(items: unknown[]): AsyncGenerator<unknown> {
  yield* items;
}

/** Does the job of `ReadableStream.from`, which some platforms lack. */
function readableOf(chunks: unknown[]): ReadableStream {
  return new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
}

function* generatorOf(items: unknown[]): Generator<unknown> {
  yield* items;
}

export function builtin(schema: BuiltinSchema, of: Part[], params: BuiltinParams): Part {
  const { name } = schema;
  const size = narrowSize(schema, params.size);
  const isEmpty = of.length === 0;
  const list = (...keys: Key<unknown>[]): Part =>
    new List(of[0] ?? new Constant(0), isEmpty ? { min: 0, max: 0 } : size, { keys });
  const yielding = (keyword: string) => (from: unknown[]) =>
    new Made(name, from, () => `(${keyword} () { yield* ${print(from[0])}; })()`);
  // Counts the possible keys. Objects are distinct keys even if they look alike, so only primitives limit the size.
  const distinct = (key: Part): number => (key.isContainer || key.nested ? Infinity : key.mostValues);
  switch (name) {
    case "Date":
    case "AnyDate": {
      const asked = { min: timeOf(params.min), max: timeOf(params.max) };
      const { min, max } = bothRanges({ min: schema.min, max: schema.max }, asked);
      const moments = new Moments(min, max, undefined, schema.step);
      return construct(
        "Date",
        name === "Date" ? moments : new Union<number>([moments, invalidTime()], [7, 1]),
      );
    }
    case "URLSearchParams":
      return construct(name, new List(new Tuple([plainText({}), plainText({})]), size));
    case "Map":
      return construct(
        name,
        isEmpty ? list() : entries(new Tuple(of, []), size, distinct(of[0]), (key) => key),
      );
    case "Set":
      return construct(name, list({ of: (item) => item }));
    case "WeakMap":
    case "WeakSet":
      return construct(name);
    case "Symbol":
      return call(name, [plainText({})], Symbol);
    case "Promise":
      return isEmpty
        ? call("new Promise", [], () => new Promise(() => {}))
        : call("Promise.resolve", of, (value) => Promise.resolve(value));
    case "Generator":
      return call(name, [list()], generatorOf, yielding("function*"));
    case "AsyncGenerator":
      return call(name, [list()], streamOf, yielding("async function*"));
    case "ReadableStream":
      return call("ReadableStream.from", [list()], readableOf);
    case "Buffer":
      return call("Buffer.from", [list()], (bytes: number[]) => Buffer.from(bytes));
    case "ArrayBuffer":
    case "DataView": {
      const make = (bytes: number[]): unknown =>
        name === "DataView" ? new DataView(new Uint8Array(bytes).buffer) : new Uint8Array(bytes).buffer;
      return call(name, [list()], make, ([bytes]) => madeOfBytes(name, bytes as number[]));
    }
    case "Duration":
      return call(
        "new Duration",
        [bigints({ min: 0n, max: MAX_SECS }), integersFrom(0, 999_999_999)],
        (secs, nanos) => new Duration(secs, nanos),
      );
    case "Index":
      return new Indexes();
    default:
      // An error's constructor is passed a message, and a typed array's constructor a list of items.
      return name.endsWith("Error") ? construct(name, plainText({})) : construct(name, of[0]);
  }
}
