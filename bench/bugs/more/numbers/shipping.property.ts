import { check, type u32 } from "arbitype";
import type { Run } from "../../../run.js";
import { goesAsFreight, goesAsParcel } from "./shipping.js";

export function holds(grams: u32): boolean {
  return goesAsParcel(grams) !== goesAsFreight(grams);
}

export const run: Run = (options) => check(holds, options);
