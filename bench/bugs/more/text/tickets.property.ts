import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { ticketNumber } from "./tickets.js";

export function holds(branch: string): boolean {
  return !Number.isNaN(ticketNumber(branch));
}

export const run: Run = (options) => check(holds, options);
