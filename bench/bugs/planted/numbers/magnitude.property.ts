import { check, type i32 } from "arbitype";
import type { Run } from "../../../run.js";
import { magnitude } from "./magnitude.js";

export function holds(x: i32): boolean {
  return magnitude(x) >= 0;
}

export const run: Run = (options) => check(holds, options);
