import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { type Layout, paneCount, tidy } from "./layout.js";

export function holds(layout: Layout): boolean {
  return paneCount(tidy(layout)) === paneCount(layout);
}

export const run: Run = (options) => check(holds, options);
