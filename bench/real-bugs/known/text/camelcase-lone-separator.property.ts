// camelcase 7.0.0: a lone separator is returned as it is.
import { check, type Matching } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (name: Matching<"[a-zA-Z0-9_. -]*">): boolean =>
    /^[a-zA-Z0-9]*$/.test(lib(name));

export const run: Run<typeof property> = (holds, options) =>
  check((name: Matching<"[a-zA-Z0-9_. -]*">) => holds(name), options);
