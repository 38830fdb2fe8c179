import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { type Frame, isSilent } from "./mixer.js";

export function holds(frame: Frame): boolean {
  return !(frame.left && frame.right && frame.pan && isSilent(frame));
}

export const run: Run = (options) => check(holds, options);
