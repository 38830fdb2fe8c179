// js-yaml 3.6.0: a string with leading or trailing line breaks gains one on a round trip.
import { check, type AnyString } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Left out, as the fixed version also fails: a document-end marker, and text whose first content is indented.
// Also a byte order mark, which is another bug that the same release fixed.
export const property =
  (lib: Untyped) =>
  (s: string): boolean =>
    /^(\.\.\.|\n* )|\ufeff/.test(s) || lib.safeLoad(lib.safeDump(s)) === s;

export const run: Run<typeof property> = (holds, options) => check((s: AnyString) => holds(s), options);
