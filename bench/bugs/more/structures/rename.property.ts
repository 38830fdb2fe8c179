import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { rename } from "./rename.js";

export function holds(names: string[], from: string, to: string): boolean {
  return !to || !names.includes(from) || rename(new Set(names), from, to).has(to);
}

export const run: Run = (options) => check(holds, options);
