// mholt/PapaParse#1124: a field that holds a custom quote character is escaped with the default one.
import { isDeepStrictEqual } from "node:util";
import { check, type NonEmpty } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (rows: NonEmpty<[string, string][]>, quoteChar: '"' | "'" | "|"): boolean => {
    const options = { quoteChar, delimiter: "," };
    return isDeepStrictEqual(lib.parse(lib.unparse(rows, options), options).data, rows);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((rows: NonEmpty<[string, string][]>, quoteChar: '"' | "'" | "|") => holds(rows, quoteChar), options);
