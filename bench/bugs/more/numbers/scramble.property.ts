import { check, type u8 } from "arbitype";
import type { Run } from "../../../run.js";
import { scramble } from "./scramble.js";

export function holds(byte: u8): boolean {
  return scramble(byte) !== 0;
}

export const run: Run = (options) => check(holds, options);
