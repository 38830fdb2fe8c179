import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { initial } from "./initial.js";

export function holds(name: string): boolean {
  return initial(name).length > 0;
}

export const run: Run = (options) => check(holds, options);
