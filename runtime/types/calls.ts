import type { Rule } from "./wrappers.js";

declare const methods: unique symbol;

// `any`, because a method with narrower parameters is not assignable to one that takes `unknown`.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Method = (...args: any[]) => unknown;

/** The names of the methods of `T`. A field of type `any` is excluded, although it is assignable to `Method`. */
type MethodName<T> = {
  [K in keyof T]-?: 0 extends 1 & T[K] ? never : T[K] extends Method ? K : never;
}[keyof T] &
  string;

/** Each overload as `[arguments, result]`. If `F` has fewer than six, inference repeats the first. */
type Overloads<F> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
  (...args: infer A5): infer R5;
  (...args: infer A6): infer R6;
}
  ? [A1, R1] | [A2, R2] | [A3, R3] | [A4, R4] | [A5, R5] | [A6, R6]
  : never;

type PublicMethods<T, Names extends keyof T> = {
  [K in Names]: (...args: never[]) => unknown;
};

type Call<T, Names extends keyof T> = {
  [K in Names]: {
    readonly method: K;
    readonly args: Overloads<T[K]>[0];
    /** Calls the method on `target`, with a fresh copy of the arguments. */
    on<Target extends PublicMethods<T, Names>>(target: Target): Overloads<Target[K]>[1];
  };
}[Names];

/** Tells the transformer whose methods to read. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface CallsMark<T, Names> {
  readonly [methods]?: object;
}

/** A list of calls to `T`'s public methods, or to those named. Shrinks toward the shortest list. */
export type Calls<T, Methods extends keyof T = MethodName<T>> = Call<T, Methods>[] & CallsMark<T, Methods>;

/** Marks a parameter of a method in `Calls`. Its value is a `T` that an earlier call on the same target returned. */
export type Returned<T> = T & Rule<"returned">;
