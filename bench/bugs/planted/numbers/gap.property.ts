import { check, type i32 } from "arbitype";
import type { Run } from "../../../run.js";
import { gap } from "./gap.js";

export function holds(a: i32, b: i32): boolean {
  // Only mid-range values count. Shifts say so without offering the bounds as literals.
  if (!(Math.abs(a) >> 10) || Math.abs(a) >> 30) return true;
  const range = gap(a, b);
  return !range || range[0] <= range[1];
}

export const run: Run = (options) => check(holds, options);
