import { check, type i32 } from "arbitype";
import type { Run } from "../../../run.js";
import { drift } from "./drift.js";

export function holds(account: string, opening: i32, closing: i32): boolean {
  return Number.isFinite(drift({ account, opening, closing }));
}

export const run: Run = (options) => check(holds, options);
