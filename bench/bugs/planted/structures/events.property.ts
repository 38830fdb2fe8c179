import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { type Event, summarize } from "./events.js";

export function holds(event: Event): boolean {
  return summarize(event) !== undefined;
}

export const run: Run = (options) => check(holds, options);
