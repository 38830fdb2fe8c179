// Yomguithereal/mnemonist#117: iterating a BitSet skips its last word when the length is a multiple of 32.
import { isDeepStrictEqual } from "node:util";
import { check, type Int, type u16 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ BitSet }: Untyped) =>
  (length: number, ones: number[]): boolean => {
    const real = new BitSet(length);
    const model = new Array(length).fill(0);
    for (const at of ones) {
      real.set(at % length);
      model[at % length] = 1;
    }
    const seen: number[] = [];
    real.forEach((bit: number) => seen.push(bit));
    return isDeepStrictEqual(seen, model);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((length: Int<1, 1000>, ones: u16[]) => holds(length, ones), options);
