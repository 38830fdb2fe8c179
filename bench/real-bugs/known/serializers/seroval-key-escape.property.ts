// lxsmnsyc/seroval#74: fromJSON leaves object keys escaped.
import { check, type Json } from "arbitype";
import type { Run, Untyped } from "../../property.js";
import { same, someText } from "../documents.js";

// Left out: a key on which the fixed version also throws.
export const property =
  (lib: Untyped) =>
  (value: Json): boolean =>
    someText(value, (s, isKey) => isKey && s === "constructor") ||
    same(lib.fromJSON(lib.toJSON(value)), value);

export const run: Run<typeof property> = (holds, options) => check((value: Json) => holds(value), options);
