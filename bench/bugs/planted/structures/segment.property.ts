import { check } from "arbitype";
import type { Run } from "../../../run.js";
import { following, isReset, type Segment } from "./segment.js";

export function holds(segment: Segment): boolean {
  return !isReset(following(segment));
}

export const run: Run = (options) => check(holds, options);
