// invertase/denque#9: a splice that empties the queue does not return its items.
import { isDeepStrictEqual } from "node:util";
import { check, type Calls, type i32, type u8 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Queue {
  push(item: i32): void;
  unshift(item: i32): void;
  pop(): void;
  shift(): void;
  splice(at: u8, count: u8): void;
}

export const property =
  (Denque: Untyped) =>
  (calls: readonly Step[]): boolean => {
    const real = new Denque();
    const model: Untyped = [];
    return calls.every(({ method, args }) => {
      // Where an array's splice removes nothing and gives [], the queue's gives undefined on purpose.
      const got = real[method](...args) ?? (method === "splice" ? [] : undefined);
      return isDeepStrictEqual(got, model[method](...args)) && isDeepStrictEqual(real.toArray(), model);
    });
  };

export const run: Run<typeof property> = (holds, options) =>
  check((calls: Calls<Queue>) => holds(calls), options);
