// papaparse 5.3.2: a quoted field before a delimiter of several characters is misread.
import { isDeepStrictEqual } from "node:util";
import { check, type Matching, type NonEmpty } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Left out, as the fixed version also fails: a delimiter that can overlap itself.
export const property =
  (lib: Untyped) =>
  (rows: NonEmpty<[string, string][]>, delimiter: Matching<"[,;:|]{1,3}">): boolean =>
    new Set(delimiter).size < delimiter.length ||
    isDeepStrictEqual(lib.parse(lib.unparse(rows, { delimiter }), { delimiter }).data, rows);

export const run: Run<typeof property> = (holds, options) =>
  check(
    (rows: NonEmpty<[string, string][]>, delimiter: Matching<"[,;:|]{1,3}">) => holds(rows, delimiter),
    options,
  );
