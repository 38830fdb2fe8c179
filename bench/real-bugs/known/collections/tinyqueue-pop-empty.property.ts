// tinyqueue 1.2.1: pop on an empty queue makes its length negative.
import { check, type Calls, type i32 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Queue {
  push(item: i32): void;
  pop(): void;
  peek(): void;
}

export const property =
  (TinyQueue: Untyped) =>
  (calls: readonly Step[]): boolean => {
    const real = new TinyQueue();
    const model: number[] = [];
    return calls.every(({ method, args }) => {
      const got = real[method](...args);
      if (method === "push") {
        model.push(args[0]);
        model.sort((a, b) => a - b);
      } else if (got !== (method === "pop" ? model.shift() : model[0])) return false;
      return real.length === model.length;
    });
  };

export const run: Run<typeof property> = (holds, options) =>
  check((calls: Calls<Queue>) => holds(calls), options);
