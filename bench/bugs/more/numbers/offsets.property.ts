import { check, type Int } from "arbitype";
import type { Run } from "../../../run.js";
import { isAtStart } from "./offsets.js";

export function holds(offset: Int<0, 1_000_000_000_000>): boolean {
  return isAtStart(offset) === !offset;
}

export const run: Run = (options) => check(holds, options);
