/** The numbers and dates that programs meet in practice. All others are extreme, unless the type's bounds need them. */

export interface Ordinary {
  min: number;
  max: number;
  /** The smallest ordinary magnitude, apart from zero. */
  smallest: number;
}

type Bound = number | bigint | undefined;

const LARGEST = 1e9;
const SMALLEST = 1e-6;
const YEAR_2100 = 4_102_444_800_000;

const isStated = (bound: Bound): boolean => bound !== undefined && Number.isFinite(Number(bound));

/**
 * Returns the ordinary range, or `undefined` if both bounds are stated. A missing bound becomes 1e9 in magnitude, or
 * ten times the stated bound if that is 1e9 or more.
 */
export function ordinaryNumbers(min: Bound, max: Bound): Ordinary | undefined {
  if (isStated(min) && isStated(max)) return undefined;
  const stated = Math.abs(Number([min, max].find(isStated) ?? 0));
  const reach = stated < LARGEST ? LARGEST : 10 * stated;
  return {
    min: isStated(min) ? -Infinity : -reach,
    max: isStated(max) ? Infinity : reach,
    smallest: stated > 0 && stated < SMALLEST ? stated : SMALLEST,
  };
}

/** Like `ordinaryNumbers`, for times in milliseconds. */
export function ordinaryTimes(min: number | undefined, max: number | undefined): Ordinary | undefined {
  if (min !== undefined && max !== undefined) return undefined;
  return {
    min: min ?? (max !== undefined && max <= 0 ? max - YEAR_2100 : 0),
    max: max ?? (min !== undefined && min >= YEAR_2100 ? min + YEAR_2100 : YEAR_2100),
    smallest: 0,
  };
}
