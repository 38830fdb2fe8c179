import { check, type i32 } from "arbitype";
import type { Run } from "../../../run.js";
import { sort } from "./sort.js";

export function holds(items: i32[]): boolean {
  return sort(items).length === items.length;
}

export const run: Run = (options) => check(holds, options);
