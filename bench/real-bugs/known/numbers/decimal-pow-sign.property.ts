// MikeMcl/decimal.js#57: -1 to an odd power beyond 2^53 is 1.
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (Decimal: Untyped) =>
  (base: number, exponent: bigint): boolean => {
    const got = new Decimal(base).pow(String(exponent));
    return base === 0 || got.isZero() || got.isNegative() === (base < 0 && exponent % 2n !== 0n);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((base: i32, exponent: bigint) => holds(base, exponent), options);
