// peterolson/BigInteger.js#38: shifting a negative number right by more than 24 bits throws.
import { check, type u8 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (bigInt: Untyped) =>
  (value: bigint, bits: number): boolean =>
    bigInt(String(value)).shiftRight(bits).toString() === String(value >> BigInt(bits));

export const run: Run<typeof property> = (holds, options) =>
  check((value: bigint, bits: u8) => holds(value, bits), options);
