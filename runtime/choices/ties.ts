import type { Source } from "./source.js";
import type { BaseStrategy } from "./strategy.js";

type Any = BaseStrategy<unknown>;

/**
 * Rules between values in different parts of a case, such as "this id belongs to one of those members". While they
 * hold, lists, unions and products consult them. A value that needs something which the case lacks is dropped.
 */
export interface Ties {
  /** Whether `strategy` makes any value that is tied to another. */
  covers(strategy: Any): boolean;
  /** Whether the case needs another value of `strategy`, for some other value to be tied to. */
  wants(strategy: Any): boolean;
  /** The size of a fresh `list`, if the case keeps its lists short and full so that tied values meet. */
  sizeOf(list: Any, source: Source): number | undefined;
  /** A moment, to compare with or go back to. */
  mark(): number;
  undoSince(mark: number): void;
  /** What a value that was drawn since `mark` needs and lacks. */
  unmetSince(mark: number): object | undefined;
  /** Makes such a need that of the value around it, which is then dropped in its turn. */
  passOn(need: object): void;
  /** The order in which to draw the fields of `product`, unless it is their own. */
  orderOf(product: Any): readonly number[] | undefined;
  /** Draws the arm `chosen` of `union`, or another if the ties rule that one out. */
  drawArm(union: Any, chosen: number, isFresh: boolean, source: Source): [arm: number, value: unknown];
}
