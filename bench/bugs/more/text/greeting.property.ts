import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { greet } from "./greeting.js";

export function holds(name: string): boolean {
  return greet(name).includes(name);
}

export const run: Run = (options) => check(holds, options);
