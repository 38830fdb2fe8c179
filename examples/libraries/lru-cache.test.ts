import { LRUCache } from "lru-cache";
import { expect, test } from "vitest";
import { forAll, type Calls, type Int, type u8 } from "arbitype";

type Cache = LRUCache<string, u8>;
type Key = Parameters<Cache["get"]>[0];

/** The cache's own methods, without the options that turn on expiry and the like. */
type Plain = Pick<Cache, "delete" | "pop" | "clear"> & {
  [Method in "get" | "peek" | "has"]: (key: Key) => ReturnType<Cache[Method]>;
} & { set(key: Key, value: Parameters<Cache["set"]>[1]): unknown };

/** A `Map` keeps its keys in order of insertion, so its first key is the least recently used. */
class Model {
  readonly entries = new Map<string, u8>();
  constructor(private readonly max: number) {}

  set(key: string, value: u8 | undefined) {
    this.entries.delete(key);
    if (value !== undefined) this.entries.set(key, value);
    if (this.entries.size > this.max) this.pop();
  }
  get(key: string) {
    const value = this.peek(key);
    this.set(key, value);
    return value;
  }
  peek(key: string) {
    return this.entries.get(key);
  }
  has(key: string) {
    return this.entries.has(key);
  }
  delete(key: string) {
    return this.entries.delete(key);
  }
  pop() {
    const [key, value] = this.entries.entries().next().value ?? [];
    if (key !== undefined) this.entries.delete(key);
    return value;
  }
  clear() {
    this.entries.clear();
  }
}

test("lru-cache agrees with a model", () => {
  forAll((max: Int<1, 6>, calls: Calls<Plain>) => {
    const [real, model] = [new LRUCache<string, u8>({ max }), new Model(max)];
    for (const call of calls) {
      const [actual, expected] = [call.on(real), call.on(model)];
      if (call.method !== "set") expect(actual).toBe(expected);
    }
    expect([...real.rentries()]).toEqual([...model.entries]);
  });
});
