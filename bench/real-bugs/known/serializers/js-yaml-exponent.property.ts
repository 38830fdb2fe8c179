// js-yaml 3.4.4: a float that prints with an exponent and no dot loads back as a string.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Left out: unsafe integers, which the fixed version also gets wrong.
export const property =
  (lib: Untyped) =>
  (n: number): boolean =>
    (Number.isInteger(n) && !Number.isSafeInteger(n)) || lib.safeLoad(lib.safeDump(n)) === n;

export const run: Run<typeof property> = (holds, options) => check((n: number) => holds(n), options);
