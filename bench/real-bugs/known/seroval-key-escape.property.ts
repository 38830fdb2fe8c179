// lxsmnsyc/seroval#74: fromJSON leaves object keys escaped.
import { check, type Json } from "../../arbitype.js";
import type { Run, Untyped } from "../property.js";

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
const someText = (v: unknown, test: (s: string, isKey: boolean) => boolean): boolean =>
  typeof v === "string"
    ? test(v, false)
    : typeof v === "object" &&
      v !== null &&
      Object.entries(v).some(([k, x]) => (!Array.isArray(v) && test(k, true)) || someText(x, test));

// Left out: a key on which the fixed version also throws.
export const property =
  (lib: Untyped) =>
  (value: Json): boolean =>
    someText(value, (s, isKey) => isKey && s === "constructor") ||
    same(lib.fromJSON(lib.toJSON(value)), value);

export const run: Run<typeof property> = (holds, options) => check((value: Json) => holds(value), options);
