// MikeMcl/decimal.js#58: pow of a base next to 1 throws where the result should be Infinity.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Sizes may differ from the built-in's, since the ranges and the digits do. Whether there is a result, and its sign, may not.
export const property =
  (Decimal: Untyped) =>
  (base: number, exponent: number): boolean => {
    const got: number = new Decimal(base).pow(exponent).toNumber();
    const want = base ** exponent;
    return Number.isNaN(got) === Number.isNaN(want) && !(Math.sign(got) * Math.sign(want) < 0);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((base: number, exponent: number) => holds(base, exponent), options);
