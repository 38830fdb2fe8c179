// immutable 5.1.9: gaps in a List read back as null in place of undefined.
import { check, type Calls, type i32, type u8 } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Edits {
  push(item: i32): void;
  unshift(item: i32): void;
  pop(): void;
  shift(): void;
  set(at: u8, item: i32): void;
  insert(at: u8, item: i32): void;
  delete(at: u8): void;
  setSize(size: u8): void;
}

export const property =
  ({ List }: Untyped) =>
  (calls: readonly Step[]): boolean => {
    let real = List();
    const model: Untyped = [];
    for (const { method, args } of calls) {
      real = real[method](...args);
      if (method === "set") model[args[0]] = args[1];
      else if (method === "insert") model.splice(args[0], 0, args[1]);
      else if (method === "delete") model.splice(args[0], 1);
      else if (method === "setSize") model.length = args[0];
      else model[method](...args);
      const items: unknown[] = real.toArray();
      if (items.length !== model.length || items.some((item, at) => item !== model[at])) return false;
    }
    return true;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((calls: Calls<Edits>) => holds(calls), options);
