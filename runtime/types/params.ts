import type { Duration } from "./duration.js";
import type { Index } from "./index-type.js";
import type { SizeBounds, Strategy } from "./strategy.js";
import type { char } from "./text.js";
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
  /** Drawn half of the time, where `ranges` allows them. */
  preferred?: readonly CharRange[];
  /** Drawn a quarter of the time, where `ranges` allows them. */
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
type Opaque = Function | RegExp | Error | Duration | Index | PromiseLike<unknown>;
/** Wrappers hide a literal from `extends`, but a literal is never a supertype of its base. */
type IfWide<T, Base, P> = Base extends T ? P : keyof T extends keyof Base ? NoParams : P;

type ObjectParams<T> = [T] extends [ReadonlyMap<infer Key, infer Value>]
  ? KeyedParams<Key, Value>
  : [T] extends [ReadonlySet<infer Item>]
    ? CollectionParams<Item>
    : [T] extends [ArrayBufferView & ArrayLike<infer Item>]
      ? CollectionParams<Item>
      : [T] extends [ArrayBufferLike | DataView]
        ? CollectionParams<number>
        : [T] extends [readonly unknown[]]
          ? number extends T["length"]
            ? CollectionParams<T[number]>
            : { [K in keyof T]?: Override<T[K]> }
          : [T] extends [Date]
            ? RangeParams<Date>
            : [T] extends [Opaque]
              ? NoParams
              : string extends keyof T
                ? KeyedParams<string, T[string & keyof T]>
                : { [K in keyof T]?: Override<T[K]> };

type PresentParams<T> = keyof ParamsMark<unknown> extends keyof T
  ? NonNullable<T[keyof ParamsMark<unknown> & keyof T]>
  : [T] extends [boolean]
    ? IfWide<T, boolean, ProbabilityParams>
    : true extends IsUnion<T>
      ? NoParams
      : [T] extends [number]
        ? IfWide<T, number, RangeParams<number>>
        : [T] extends [bigint]
          ? IfWide<T, bigint, RangeParams<bigint>>
          : [T] extends [string]
            ? Same<T, char> extends true
              ? CharParams
              : IfWide<T, string, StringParams>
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
