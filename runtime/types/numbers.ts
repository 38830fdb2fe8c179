import type { Rule } from "./wrappers.js";

/** An integer from `Least` to `Most`, inclusive. Shrinks toward the one nearest zero. */
export type Int<Least extends number, Most extends number> = number &
  Rule<"multipleOf", 1> &
  Rule<"minimum", Least> &
  Rule<"maximum", Most>;
type BigInteger<Least extends bigint, Most extends bigint> = bigint &
  Rule<"minimum", Least> &
  Rule<"maximum", Most>;

export type u8 = Int<0, 255>;
export type u16 = Int<0, 65535>;
export type u32 = Int<0, 4294967295>;
export type i8 = Int<-128, 127>;
export type i16 = Int<-32768, 32767>;
export type i32 = Int<-2147483648, 2147483647>;
/** From 0 to `Number.MAX_SAFE_INTEGER`. */
export type usize = Int<0, 9007199254740991>;
export type u64 = BigInteger<0n, 18446744073709551615n>;
export type i64 = BigInteger<-9223372036854775808n, 9223372036854775807n>;
export type u128 = BigInteger<0n, 340282366920938463463374607431768211455n>;
export type i128 = BigInteger<
  -170141183460469231731687303715884105728n,
  170141183460469231731687303715884105727n
>;
/** Every 32-bit IEEE value, NaN and the infinities too. */
export type f32 = number & Rule<"float", 32>;
/** Every 64-bit IEEE value, NaN and the infinities too. Plain `number` is finite. */
export type f64 = number & Rule<"float", 64>;
