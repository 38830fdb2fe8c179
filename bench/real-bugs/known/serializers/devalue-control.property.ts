// Rich-Harris/devalue#57: control characters are written in a form that parse rejects.
import { check, type AnyString } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (s: string): boolean =>
    lib.parse(lib.stringify(s)) === s;

export const run: Run<typeof property> = (holds, options) => check((s: AnyString) => holds(s), options);
