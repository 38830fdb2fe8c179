import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { tally } from "./tally.js";

export function holds(words: string[]): boolean {
  return Object.values(tally(words)).every(Number.isInteger);
}

export const run: Run = (options) => check(holds, options);
