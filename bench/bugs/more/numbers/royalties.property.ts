import { check, type u16, type u32 } from "arbitype";
import type { Run } from "../../../run.js";
import { grossFor } from "./royalties.js";

export function holds(net: u32, agent: u16, publisher: u16): boolean {
  const gross = grossFor(net, agent, publisher);
  return gross === undefined || Number.isFinite(gross);
}

export const run: Run = (options) => check(holds, options);
