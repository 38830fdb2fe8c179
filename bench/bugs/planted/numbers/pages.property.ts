import { check, type i32 } from "arbitype";
import type { Run } from "../../../run.js";
import { pageOf, pagesFor } from "./pages.js";

export function holds(bytes: i32): boolean {
  return bytes <= 0 || pagesFor(bytes) - 1 === pageOf(bytes - 1);
}

export const run: Run = (options) => check(holds, options);
