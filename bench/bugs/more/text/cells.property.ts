import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { parseCell } from "./cells.js";

export function holds(cell: string): boolean {
  return String(parseCell(cell)) === cell;
}

export const run: Run = (options) => check(holds, options);
