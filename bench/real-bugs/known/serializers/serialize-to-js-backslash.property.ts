// serialize-to-js 1.2.1: a backslash in a string is not escaped.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (s: string): boolean =>
    (0, eval)("(" + lib.serialize({ s }) + ")").s === s;

export const run: Run<typeof property> = (holds, options) => check((s: string) => holds(s), options);
