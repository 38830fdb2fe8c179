// eemeli/yaml#59: folding a long quoted string next to a backslash changes it.
import { check, type Json } from "../../arbitype.js";
import type { Run, Untyped } from "../property.js";

export const property =
  (lib: Untyped) =>
  (value: Json): boolean => {
    const text = JSON.stringify(value);
    if (text.includes('"__proto__":')) return true; // A key that the fixed version also loses.
    return JSON.stringify(lib.parse(lib.stringify(value))) === text;
  };

export const run: Run<typeof property> = (holds, options) => check((value: Json) => holds(value), options);
