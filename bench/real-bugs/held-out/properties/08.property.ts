// josdejong/lossless-json#267: isSafeNumber overlooks round-off errors.
import { check, type i64 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ isSafeNumber }: Untyped) =>
  (value: bigint): boolean => {
    const text = String(value);
    return isSafeNumber(text) === (String(Number(text)) === text);
  };

export const run: Run<typeof property> = (holds, options) => check((value: i64) => holds(value), options);
