import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { backupName, restoredName } from "./backups.js";

export function holds(file: string): boolean {
  return !file || restoredName(backupName(file)) === file;
}

export const run: Run = (options) => check(holds, options);
