import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { directory } from "./directory.js";

export function holds(name: string): boolean {
  return directory([name])(name);
}

export const run: Run = (options) => check(holds, options);
