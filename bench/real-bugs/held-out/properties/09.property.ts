// GoogleChromeLabs/jsbi#57: a right shift of a negative number loses the carry of its rounding.
import { check, type u8 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (JSBI: Untyped) =>
  (value: bigint, bits: number): boolean =>
    JSBI.signedRightShift(JSBI.BigInt(String(value)), JSBI.BigInt(bits)).toString() ===
    String(value >> BigInt(bits));

export const run: Run<typeof property> = (holds, options) =>
  check((value: bigint, bits: u8) => holds(value, bits), options);
