import type { Expression } from "../expression.js";

export const hasLiteralZeroDivisor = (e: Expression): boolean =>
  typeof e !== "number" &&
  ((e[0] === "/" && e[2] === 0) || hasLiteralZeroDivisor(e[1]) || hasLiteralZeroDivisor(e[2]));

/** Integer arithmetic, in which a division by zero anywhere gives NaN. */
export function evaluate(e: Expression): number {
  if (typeof e === "number") return e;
  const [left, right] = [evaluate(e[1]), evaluate(e[2])];
  if (e[0] === "+") return left + right;
  return right === 0 ? NaN : Math.trunc(left / right);
}
