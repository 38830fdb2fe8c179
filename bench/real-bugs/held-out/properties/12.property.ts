// kriszyp/cbor-x#31: some dates come back a millisecond early.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ encode, decode }: Untyped) =>
  (date: Date): boolean => {
    if (Math.abs(+date) > 4e15) return true; // Further out, seconds in a double are too coarse for milliseconds.
    return decode(encode(date)).getTime() === date.getTime();
  };

export const run: Run<typeof property> = (holds, options) => check((date: Date) => holds(date), options);
