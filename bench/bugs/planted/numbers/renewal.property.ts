import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { renewal } from "./renewal.js";

export function holds(start: Date): boolean {
  const month = renewal(start).getUTCMonth();
  // The last year that a Date can hold has no next.
  return Number.isNaN(month) || month === start.getUTCMonth();
}

export const run: Run = (options) => check(holds, options);
