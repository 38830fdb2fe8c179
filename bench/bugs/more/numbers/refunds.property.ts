import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { toWholeCents } from "./refunds.js";

export function holds(cents: number): boolean {
  return toWholeCents(cents) + toWholeCents(-cents) === 0;
}

export const run: Run = (options) => check(holds, options);
