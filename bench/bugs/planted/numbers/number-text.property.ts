import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { readNumber, writeNumber } from "./number-text.js";

export function holds(x: number): boolean {
  return Object.is(readNumber(writeNumber(x)), x);
}

export const run: Run = (options) => check(holds, options);
