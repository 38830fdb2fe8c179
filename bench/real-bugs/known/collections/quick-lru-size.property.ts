// quick-lru 5.0.0: size grows past maxSize.
import { check, type Calls, type i32, type Int } from "arbitype";
import type { Run, Step, Untyped } from "../../property.js";

interface Cache {
  set(key: string, value: i32): void;
  get(key: string): void;
  peek(key: string): void;
  delete(key: string): void;
  clear(): void;
}

export const property =
  (QuickLru: Untyped) =>
  (maxSize: number, calls: readonly Step[]): boolean => {
    const cache = new QuickLru({ maxSize });
    return calls.every(({ method, args }) => {
      cache[method](...args);
      return cache.size <= maxSize;
    });
  };

export const run: Run<typeof property> = (holds, options) =>
  check((maxSize: Int<1, 100>, calls: Calls<Cache>) => holds(maxSize, calls), options);
