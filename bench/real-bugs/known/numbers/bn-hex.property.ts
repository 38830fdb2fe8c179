// indutny/bn.js#295: toString(16) drops zeros from some numbers of 13 words.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (BN: Untyped) =>
  (value: bigint): boolean =>
    new BN(String(value)).toString(16) === value.toString(16);

export const run: Run<typeof property> = (holds, options) => check((value: bigint) => holds(value), options);
