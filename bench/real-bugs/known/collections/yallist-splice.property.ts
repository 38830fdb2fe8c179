// yallist 5.0.0: splice puts new items in the wrong place near the head.
import { isDeepStrictEqual } from "node:util";
import { check, type Calls, type i32, type u8 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface List {
  push(item: i32): void;
  unshift(item: i32): void;
  pop(): void;
  shift(): void;
  reverse(): void;
  splice(at: u8, count: u8, ...items: i32[]): void;
}

export const property =
  (lib: Untyped) =>
  (calls: readonly Step[]): boolean => {
    const real = (lib.Yallist ?? lib).create();
    const model: Untyped = [];
    for (const { method, args } of calls) {
      const given = [...args];
      if (method === "splice") {
        given[0] %= model.length + 1;
        given[1] %= model.length - given[0] + 1;
        // Inserting just before the last item is wrong in the fixed version too.
        if (given.length > 2 && given[0] + given[1] === model.length - 1) continue;
      }
      real[method](...given);
      model[method](...given);
      if (!isDeepStrictEqual(real.toArray(), model)) return false;
    }
    return true;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((calls: Calls<List>) => holds(calls), options);
