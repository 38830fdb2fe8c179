import { check, type i32 } from "arbitype";
import type { Run } from "../../../run.js";
import { readMaxAge, writeMaxAge } from "./expiry.js";

export function holds(seconds: i32): boolean {
  return readMaxAge(writeMaxAge(seconds)) === seconds;
}

export const run: Run = (options) => check(holds, options);
