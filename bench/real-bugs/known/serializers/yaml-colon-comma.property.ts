// yaml 1.1.0: a string that starts with a colon and a comma is written in a form that does not parse.
import { check, type Json } from "arbitype";
import type { Run, Untyped } from "../../property.js";
import { same, someText } from "../documents.js";

// Left out, as the fixed version also loses them: one key, and a leading byte order mark.
export const property =
  (lib: Untyped) =>
  (value: Json): boolean =>
    someText(value, (s, isKey) => (isKey && s === "__proto__") || s.startsWith("\ufeff")) ||
    same(lib.parse(lib.stringify(value)), value);

export const run: Run<typeof property> = (holds, options) => check((value: Json) => holds(value), options);
