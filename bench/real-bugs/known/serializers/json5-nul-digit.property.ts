// json5/json5#210: NUL before a digit is written as an octal-like escape that parse rejects.
import { check, type AnyString } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (s: string): boolean =>
    lib.parse(lib.stringify(s)) === s;

export const run: Run<typeof property> = (holds, options) => check((s: AnyString) => holds(s), options);
