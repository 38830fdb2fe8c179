import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { type Action, deepestHistory, fitsHistory } from "./undo.js";

export function holds(actions: Action[]): boolean {
  return fitsHistory(deepestHistory(actions));
}

export const run: Run = (options) => check(holds, options);
