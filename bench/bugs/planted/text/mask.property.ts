import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { mask } from "./mask.js";

export function holds(secret: string): boolean {
  return mask(secret).length === [...secret].length;
}

export const run: Run = (options) => check(holds, options);
