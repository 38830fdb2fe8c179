// mnemonist 0.31.0 and 0.31.1: BitSet miscounts its size when the top bit of a word is involved.
import { check, type Calls, type Int, type u16 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

// Without reset, which miscounts in the fixed version too.
interface Bits {
  set(at: u16, on: boolean): void;
  flip(at: u16): void;
}

export const property =
  ({ BitSet }: Untyped) =>
  (length: number, calls: readonly Step[]): boolean => {
    const real = new BitSet(length);
    const model = new Set<number>();
    return calls.every(({ method, args }) => {
      const at = args[0] % length;
      real[method](at, args[1]);
      if (method === "set" ? args[1] : !model.has(at)) model.add(at);
      else model.delete(at);
      return real.size === model.size && real.test(at) === model.has(at);
    });
  };

export const run: Run<typeof property> = (holds, options) =>
  check((length: Int<1, 1000>, calls: Calls<Bits>) => holds(length, calls), options);
