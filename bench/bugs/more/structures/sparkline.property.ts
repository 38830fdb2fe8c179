import { check, type i16 } from "arbitype";
import type { Run } from "../../../run.js";
import { sparkline } from "./sparkline.js";

export function holds(readings: i16[]): boolean {
  return sparkline(readings).every(Number.isFinite);
}

export const run: Run = (options) => check(holds, options);
