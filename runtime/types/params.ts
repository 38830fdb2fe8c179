import type { CallsMark } from "./calls.js";
import type { Duration } from "./duration.js";
import type { Index } from "./index-type.js";
import type { SizeBounds, Strategy } from "./strategy.js";
import type { ParamsMark } from "./wrappers.js";

interface RangeParams<N> {
  /** Inclusive. It narrows the type's own range. */
  min?: N;
  /** Inclusive. It narrows the type's own range. */
  max?: N;
}

interface StringParams {
  /** A regex that matches the whole string. */
  pattern?: string | RegExp;
  size?: SizeBounds;
}

/** A character, or an inclusive pair of them. */
export type CharRange = string | readonly [string, string];

export interface CharParams {
  /** The characters that are allowed. All by default. */
  ranges?: readonly CharRange[];
  /** Characters to draw half of the time. Those outside `ranges` are ignored. */
  preferred?: readonly CharRange[];
  /** Characters to draw a quarter of the time. Those outside `ranges` are ignored. */
  special?: string | readonly string[];
}

interface ProbabilityParams {
  /** The chance of `true`, or that an optional value is present. The default is 0.5. */
  probability?: number;
}

interface CollectionParams<Item> {
  size?: SizeBounds;
  item?: Override<Item>;
}

interface KeyedParams<Key, Value> extends CollectionParams<Value> {
  key?: Override<Key>;
}

type NoParams = Record<string, never>;
type Override<T> = ParamsFor<T> | Strategy<T>;
type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
type Opaque = Function | RegExp | Duration | Index | PromiseLike<unknown>;
/** Whether `K` is a wide type, such as `string`, `u8` or a template, and not a literal. */
type IsWide<K extends PropertyKey> = Record<never, never> extends Record<K, 1> ? true : false;
type IfWide<K extends PropertyKey, P> = IsWide<K> extends true ? P : NoParams;

/** The parameters of a tuple with a rest element: one entry for each leading item, then an array's parameters. */
type RestTupleParams<T extends readonly unknown[]> = T extends readonly [infer First, ...infer Others]
  ? [Override<First>?, ...RestTupleParams<Others>]
  : [CollectionParams<T[number]>?];

type ListParams<T extends readonly unknown[]> = keyof CallsMark<unknown, unknown> extends keyof T
  ? { size?: SizeBounds }
  : number extends T["length"]
    ? [T] extends [readonly [unknown, ...unknown[]] | readonly [...unknown[], unknown]]
      ? RestTupleParams<T>
      : CollectionParams<T[number]>
    : true extends IsUnion<T["length"]>
      ? NoParams
      : { [K in keyof T & `${number}`]?: Override<T[K]> };

type FieldParams<T> = { [K in keyof T as IsWide<K> extends true ? never : K]?: Override<T[K]> };
type IndexKeys<T> = keyof { [K in keyof T as IsWide<K> extends true ? K : never]: 1 } & keyof T;

type RecordParams<T, Keys extends keyof T = IndexKeys<T>> = [Keys] extends [never]
  ? FieldParams<T>
  : FieldParams<T> & KeyedParams<string extends Keys ? string : Keys, T[Keys]>;

/** Whether `T` takes no parameters. To detect an error it needs `stack`, as `{ name, message }` extends `Error` too. */
type IsOpaque<T> = [T] extends [Opaque] ? true : [T, "stack"] extends [Error, keyof T] ? true : false;

type ObjectParams<T> = [T] extends [ReadonlyMap<infer Key, infer Value>]
  ? KeyedParams<Key, Value>
  : [T] extends [ReadonlySet<infer Item> | (ArrayBufferView & ArrayLike<infer Item>)]
    ? CollectionParams<Item>
    : [T] extends [ArrayBufferLike | DataView]
      ? CollectionParams<number>
      : [T] extends [readonly unknown[]]
        ? ListParams<T>
        : [T] extends [Date]
          ? RangeParams<Date>
          : IsOpaque<T> extends true
            ? NoParams
            : [T] extends [Iterable<infer Item> | AsyncIterable<infer Item> | ArrayLike<infer Item>]
              ? CollectionParams<Item>
              : RecordParams<T>;

type PresentParams<T> = keyof ParamsMark<unknown> extends keyof T
  ? NonNullable<T[keyof ParamsMark<unknown> & keyof T]>
  : Same<T, boolean> extends true
    ? ProbabilityParams
    : true extends IsUnion<T>
      ? NoParams
      : [T] extends [number]
        ? IfWide<T, RangeParams<number>>
        : [T] extends [bigint]
          ? IfWide<`${T}`, RangeParams<bigint>>
          : [T] extends [string]
            ? IfWide<T, StringParams>
            : [T] extends [object]
              ? ObjectParams<T>
              : NoParams;

/** The parameters of `T`'s canonical strategy. Each one has a default. */
export type ParamsFor<T> = [T] extends [NonNullable<T>]
  ? PresentParams<T>
  : ProbabilityParams &
      (PresentParams<Exclude<T, null | undefined>> extends infer P
        ? Same<P, NoParams> extends true
          ? unknown
          : P
        : never);

/** The type of `any<T>()`. */
export type StrategyFor<T> = Strategy<T>;

/** A type's canonical strategy as a function of its parameters, which is what `register` takes. */
export type Arbitrary<T, P = ParamsFor<T>> = (params: Partial<P>) => Strategy<T>;
