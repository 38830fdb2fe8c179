import { check, type u8 } from "arbitype";
import type { Run } from "../../../run.js";
import { copy } from "./copy.js";

export function holds(scores: Record<string, u8>): boolean {
  return Object.keys(copy(scores)).length === Object.keys(scores).length;
}

export const run: Run = (options) => check(holds, options);
