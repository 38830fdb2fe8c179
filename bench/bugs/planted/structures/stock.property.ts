import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { type Entry, store } from "./stock.js";

export function holds(entries: Entry[]): boolean {
  return store(entries).length === entries.length;
}

export const run: Run = (options) => check(holds, options);
