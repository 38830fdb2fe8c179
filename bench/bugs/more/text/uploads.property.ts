import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { ROOT, uploadPath } from "./uploads.js";

export function holds(name: string): boolean {
  return uploadPath(name).startsWith(ROOT);
}

export const run: Run = (options) => check(holds, options);
