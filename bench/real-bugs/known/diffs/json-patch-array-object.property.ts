// Starcounter-Jack/JSON-Patch#209: compare does not notice that an array became an object.
import { isDeepStrictEqual } from "node:util";
import { check, type Json } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ compare, applyPatch }: Untyped) =>
  (from: Record<string, unknown>, to: Record<string, unknown>): boolean => {
    const text = JSON.stringify([from, to]);
    if (text.includes('"__proto__":')) return true; // A key that the library refuses on purpose.
    const [target, wanted] = JSON.parse(text);
    return isDeepStrictEqual(applyPatch(target, compare(target, wanted)).newDocument, wanted);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((from: Record<string, Json>, to: Record<string, Json>) => holds(from, to), options);
