import { check, type u64 } from "arbitype";
import type { Run } from "../../../run.js";
import { liveKeys } from "./slots.js";

export function holds(keys: u64[]): boolean {
  return liveKeys(BigUint64Array.from(keys)).length === keys.length;
}

export const run: Run = (options) => check(holds, options);
