import { check, type u8 } from "arbitype";
import type { Run } from "../../../run.js";
import { acknowledged } from "./acknowledge.js";

export function holds(packets: u8[]): boolean {
  return acknowledged(packets) === packets.length;
}

export const run: Run = (options) => check(holds, options);
