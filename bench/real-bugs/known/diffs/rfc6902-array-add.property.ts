// chbrown/rfc6902#12: a patch that adds several items to an array puts some at the end.
import { isDeepStrictEqual } from "node:util";
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Flat arrays: the fixed version still takes [] and {} for equal.
export const property =
  ({ createPatch, applyPatch }: Untyped) =>
  (from: number[], to: number[]): boolean => {
    const target = [...from];
    applyPatch(target, createPatch(from, to));
    return isDeepStrictEqual(target, to);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((from: i32[], to: i32[]) => holds(from, to), options);
