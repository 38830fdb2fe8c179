import type { Source } from "./source.js";
import type { BaseStrategy } from "./strategy.js";

type Any = BaseStrategy<unknown>;

/**
 * Constraints between values in different parts of a case. For example, a `Ref<Member, "id">` must be the id of some
 * `Member`, called its target. Lists, unions, objects and tuples consult the ties as they draw. A value is dropped if
 * it needs a target that the case lacks.
 */
export interface Ties {
  /** Whether `strategy` makes any value that is tied to another. */
  covers(strategy: Any): boolean;
  /** Whether the case needs another value of `strategy`, as a target for some other value. */
  wants(strategy: Any): boolean;
  /** A small, non-zero size for a fresh `list`, so that refs find targets. `undefined` leaves the size to the list. */
  sizeOf(list: Any, source: Source): number | undefined;
  /** Returns a checkpoint, for `undoSince` and `unmetSince`. */
  mark(): number;
  undoSince(mark: number): void;
  /** The first unmet need since `mark`, such as a ref with no target, or `undefined` if there is none. */
  unmetSince(mark: number): object | undefined;
  /** Passes an unmet need up to the enclosing value, which is then dropped too. */
  passOn(need: object): void;
  /** The order in which to draw the fields of an object or a tuple, or `undefined` for their declared order. */
  orderOf(product: Any): readonly number[] | undefined;
  /** Draws the arm `chosen` of `union`, or another if the ties rule that one out. */
  drawArm(union: Any, chosen: number, isFresh: boolean, source: Source): [arm: number, value: unknown];
}
