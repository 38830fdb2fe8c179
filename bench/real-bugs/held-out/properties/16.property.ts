// benjamine/jsondiffpatch#380: the JSON Patch for an array with several moves gives another array.
import { isDeepStrictEqual } from "node:util";
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ diff }: Untyped, Formatter: Untyped, { applyPatch }: Untyped) =>
  (from: string[], to: string[]): boolean => {
    const patch = new Formatter().format(diff(from, to)) ?? [];
    return isDeepStrictEqual(applyPatch([...from], patch).newDocument, to);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((from: string[], to: string[]) => holds(from, to), options);
