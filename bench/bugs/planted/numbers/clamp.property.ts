import { check, type f64 } from "arbitype";
import type { Run } from "../../../run.js";
import { clamp } from "./clamp.js";

export function holds(x: f64, limit: f64): boolean {
  return !(limit > 0) || Math.abs(clamp(x, limit)) <= limit;
}

export const run: Run = (options) => check(holds, options);
