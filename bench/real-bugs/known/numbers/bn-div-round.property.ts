// bn.js 5.2.5: divRound rounds the wrong way when an operand is negative.
import { check, type NonZero } from "arbitype";
import type { Run, Untyped } from "../../property.js";

const abs = (n: bigint) => (n < 0n ? -n : n);

export const property =
  (BN: Untyped) =>
  (a: bigint, b: bigint): boolean => {
    const magnitude = (2n * abs(a) + abs(b)) / (2n * abs(b));
    const got = BigInt(new BN(String(a)).divRound(new BN(String(b))).toString());
    return got === (a < 0n === b < 0n ? magnitude : -magnitude);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((a: bigint, b: NonZero<bigint>) => holds(a, b), options);
