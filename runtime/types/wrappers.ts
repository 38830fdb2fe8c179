declare const rules: unique symbol;

/**
 * A constraint that the transformer reads. Its type parameters are unused on purpose: the transformer can still see
 * them, while `Int<0, 9>` stays assignable to and from `number`.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface Rule<Name extends string, Value = true> {
  readonly [rules]?: object;
}

type Numeric = number | bigint;
type Collection = string | object;

/** A `T` of at least `N`. A date's bound is an ISO string, such as `"2024-01-31"`. */
export type Min<T extends Numeric | Date, N extends Numeric | string> = T & Rule<"minimum", N>;
/** A `T` of at most `N`. */
export type Max<T extends Numeric | Date, N extends Numeric | string> = T & Rule<"maximum", N>;
/** A `T` from `Least` to `Most`, inclusive. */
export type Between<
  T extends Numeric | Date,
  Least extends Numeric | string,
  Most extends Numeric | string,
> = T & Rule<"minimum", Least> & Rule<"maximum", Most>;
/** A `T` that is a whole multiple of `N`, which may be a fraction. For a date, `N` is in milliseconds. */
export type MultipleOf<T extends Numeric | Date, N extends Numeric> = T & Rule<"multipleOf", N>;
/** An even `T`. Shrinks toward the even value nearest zero. */
export type Even<T extends Numeric> = MultipleOf<T, 2>;
/** An odd `T`. Shrinks toward the odd value nearest zero. */
export type Odd<T extends Numeric> = T & Rule<"odd">;
/** A `T` above zero. */
export type Positive<T extends Numeric> = T & Rule<"exclusiveMinimum", 0>;
/** A `T` below zero. */
export type Negative<T extends Numeric> = T & Rule<"exclusiveMaximum", 0>;
/** A `T` of zero or more, and never -0. */
export type NonNegative<T extends Numeric> = Min<T, 0>;
/** A `T` other than 0, -0 and NaN. */
export type NonZero<T extends Numeric> = T & Rule<"nonZero">;
/** A `T` other than NaN and the infinities. */
export type Finite<T extends Numeric> = T & Rule<"finite">;

/** A string, array, map, set or record of `Least` to `Most` members, inclusive. */
export type Size<T extends Collection, Least extends number, Most extends number = Least> = T &
  Rule<"minSize", Least> &
  Rule<"maxSize", Most>;
/** A string, array, map, set or record with at least one member. */
export type NonEmpty<T extends Collection> = T & Rule<"minSize", 1>;
/**
 * An array in which no two items are structurally equal. With a `Key` such as `"id"` or `["row", "seat"]`, no two items
 * agree in all of those fields. With `"nullable"`, a key that contains `null` is always distinct, as in SQL.
 */
export type Unique<
  T extends ArrayLike<unknown>,
  Key extends string | readonly string[] = never,
  Nulls extends "nullable" = never,
> = T &
  Rule<
    "uniqueItems",
    [Key] extends [never] ? true : [Key, Nulls] extends [string, never] ? Key : [Key, Nulls]
  >;
/** An object whose field `Start` is at most its field `End`, whenever both are present. */
export type Ordered<T extends object, Start extends keyof T & string, End extends keyof T & string> = T &
  Rule<"ordered", [Start, End]>;
/** A `Map` or a record in which each key is the field `Key` of its value. */
export type Keyed<M extends object, Key extends string> = M & Rule<"keyed", Key>;
/** An array whose items add up to exactly `Total`. With a `Field`, that field of each item is summed instead. */
export type SumTo<T extends ArrayLike<unknown>, Total extends Numeric, Field extends string = never> = T &
  Rule<"sumTo", [Total, Field]>;
/**
 * A reference: `Ref<User, "id">` is the `id` of some `User` in the same case. With `"earlier"`, that `User` comes
 * before the value that holds the reference, so references never form a cycle.
 */
export type Ref<
  Target,
  Key extends keyof Target & string,
  Order extends "earlier" = never,
> = (Key extends keyof Target ? NonNullable<Target[Key]> : unknown) & Rule<"ref", [Target, Key, Order]>;
/** A `T` with several fields that refer to one `Target`. `Fields` pairs them up, as in `{ projectId: "id" }`. */
export type ForeignKey<
  T extends object,
  Target,
  Fields extends { [Field in keyof T]?: keyof Target & string },
  Order extends "earlier" = never,
> = T & Rule<"foreignKey", [Target, Fields, Order]>;
/** An array in ascending order. */
export type Sorted<T extends ArrayLike<unknown>> = T & Rule<"sorted">;

/** A `Date` that may be invalid, as `new Date(NaN)` is. Plain `Date` never is. */
export type AnyDate = Date & Rule<"mayBeInvalid">;

/** A `T` whose registered strategy takes the parameters `P`, so that `ParamsFor` of this type is `P`. */
export type WithParams<T, P extends object> = T & ParamsMark<P>;
declare const params: unique symbol;
export interface ParamsMark<P> {
  readonly [params]?: P;
}
