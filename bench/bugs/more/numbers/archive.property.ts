import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { archiveYear } from "./archive.js";

export function holds(at: Date): boolean {
  return archiveYear(at) === at.getUTCFullYear();
}

export const run: Run = (options) => check(holds, options);
