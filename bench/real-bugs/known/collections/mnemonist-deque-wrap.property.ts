// Yomguithereal/mnemonist#223: FixedDeque reads undefined at the slot where it wraps around.
import { check, type Calls, type i32, type Int, type u8 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Deque {
  push(item: i32): void;
  unshift(item: i32): void;
  pop(): void;
  shift(): void;
  peekFirst(): void;
  peekLast(): void;
  get(at: u8): void;
}

export const property =
  ({ FixedDeque }: Untyped) =>
  (capacity: number, calls: readonly Step[]): boolean => {
    const real = new FixedDeque(Array, capacity);
    const model: Untyped = [];
    return calls.every(({ method, args }) => {
      if (method === "peekFirst") return real.peekFirst() === model[0];
      if (method === "peekLast") return real.peekLast() === model.at(-1);
      if (method === "get")
        return model.length === 0 || real.get(args[0] % model.length) === model[args[0] % model.length];
      if (args.length > 0 && model.length === capacity) return true;
      return real[method](...args) === model[method](...args);
    });
  };

export const run: Run<typeof property> = (holds, options) =>
  check((capacity: Int<1, 100>, calls: Calls<Deque>) => holds(capacity, calls), options);
