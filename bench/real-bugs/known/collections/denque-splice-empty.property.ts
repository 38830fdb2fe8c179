// denque 1.2.3: splice adds nothing to an empty deque.
import { isDeepStrictEqual } from "node:util";
import { check, type Calls, type i32, type u8 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Deque {
  push(item: i32): void;
  unshift(item: i32): void;
  pop(): void;
  shift(): void;
  splice(at: u8, count: u8, ...items: i32[]): void;
}

export const property =
  (Denque: Untyped) =>
  (calls: readonly Step[]): boolean => {
    const real = new Denque();
    const model: Untyped = [];
    for (const { method, args } of calls) {
      const given = [...args];
      if (method === "splice") {
        given[0] %= model.length + 1;
        // At most one item is removed: removing more across the end of the buffer is wrong in the fixed version too.
        given[1] %= Math.min(1, model.length - given[0]) + 1;
      }
      real[method](...given);
      model[method](...given);
      if (!isDeepStrictEqual(real.toArray(), model)) return false;
    }
    return true;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((calls: Calls<Deque>) => holds(calls), options);
