export {
  any,
  anyWith,
  arbitrary,
  arbitraryWith,
  fromClass,
  fromSchema,
  register,
  registerFields,
} from "./arbitrary.js";
export { assume, draw } from "./run/current.js";
export { configure, type Options } from "./run/options.js";
export { createRandom } from "./extensions/uniform/generator.js";
export { check, forAll, type CheckResult } from "./properties.js";
export { PropertyFailure } from "./report/failure.js";
export { prob, sizeBounds } from "./values/arguments.js";
export {
  array,
  float,
  generate,
  integer,
  just,
  object,
  oneOf,
  recursive,
  tuple,
} from "./strategies/combinators.js";
export { matching } from "./extensions/regex/strings.js";
export { randomRange, Uniform } from "./extensions/uniform/uniform.js";
export type { Calls, Returned } from "./types/calls.js";
export { Duration } from "./types/duration.js";
export { Index } from "./types/index-type.js";
export type {
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  i128,
  Int,
  u8,
  u16,
  u32,
  u64,
  u128,
  usize,
} from "./types/numbers.js";
export type { Arbitrary, ParamsFor, StrategyFor } from "./types/params.js";
export type { Random } from "./types/random.js";
export type { Clock } from "./types/clock.js";
export type { Scheduler } from "./types/scheduler.js";
export type { SizeBounds, Strategy } from "./types/strategy.js";
export type { TestCase } from "./types/test-case.js";
export type { AnyString, char, Email, Format, Json, Matching, Uuid } from "./types/text.js";
export type {
  AnyDate,
  Between,
  Even,
  Finite,
  ForeignKey,
  Keyed,
  Max,
  Min,
  MultipleOf,
  Negative,
  NonEmpty,
  NonNegative,
  NonZero,
  Odd,
  Ordered,
  Positive,
  Ref,
  Rule,
  Size,
  Sorted,
  SumTo,
  Unique,
  WithParams,
} from "./types/wrappers.js";
