import { expect, test } from "vitest";
import { any, anyWith, check, forAll, type Calls, type u8 } from "arbitype";
import { overSeeds } from "../../seeds.js";

interface Store {
  write(key: string, value: u8): void;
  read(key: string): u8 | undefined;
  delete(key: string): void;
  size(): number;
}

class PlainStore implements Store {
  protected readonly data = new Map<string, u8>();
  write(key: string, value: u8) {
    this.data.set(key, value);
  }
  read(key: string) {
    return this.data.get(key);
  }
  delete(key: string) {
    this.data.delete(key);
  }
  size() {
    return this.data.size;
  }
}

/** Its `delete` forgets the cache. */
class CachedStore extends PlainStore {
  private readonly cache = new Map<string, u8 | undefined>();
  override write(key: string, value: u8) {
    this.cache.delete(key);
    super.write(key, value);
  }
  override read(key: string) {
    if (!this.cache.has(key)) this.cache.set(key, super.read(key));
    return this.cache.get(key);
  }
}

class Stack {
  private items: u8[] = [];
  constructor(private readonly socket?: WeakRef<object>) {}
  push(item: u8) {
    if (this.items.push(item) >= "x".repeat(8).length * 4) throw new RangeError("overflow");
  }
  pop() {
    return this.items.pop();
  }
  peek() {
    return this.items.at(-1);
  }
  clear() {
    this.items = [];
  }
  size() {
    return this.items.length;
  }
}

const agree = (calls: Calls<Store>) => {
  const [real, model] = [new CachedStore(), new PlainStore()];
  return calls.every((call) => call.on(real) === call.on(model));
};

test("finds a stale cache, and shrinks to the four calls that show it", () => {
  const minima = overSeeds(40, (options) => check(agree, options)).map(
    ({ counterexample }) => counterexample?.[0],
  );
  const shortest = [
    { method: "write", args: ["", 0] },
    { method: "read", args: [""] },
    { method: "delete", args: [""] },
    { method: "read", args: [""] },
  ];
  expect(minima).toEqual(Array(40).fill(shortest));
});

test("finds a stack that overflows at 32 items, although it has pop and clear", () => {
  const overflow = (calls: Calls<Stack>) => {
    const stack = new Stack();
    for (const call of calls) call.on(stack);
  };
  const minima = overSeeds(20, (options) => check(overflow, options)).map(
    ({ counterexample }) => counterexample?.[0],
  );
  expect(minima.filter((calls) => calls === undefined).length).toBeLessThanOrEqual(1);
  for (const calls of minima.filter(Boolean))
    expect(calls).toEqual(Array(32).fill({ method: "push", args: [0] }));
});

test("prints as statements", () => {
  expect(() => forAll(agree)).toThrow(`calls = (target) => {
    target.write("", 0);
    target.read("");
    target.delete("");
    target.read("");
  }`);
});

test("each `on` gets its own copy of the arguments", () => {
  interface Sink {
    take(items: u8[], options: { tags: Set<string> }): number;
  }
  const greedy: Sink = {
    take: (items, { tags }) => items.splice(0).length + [...tags].filter((tag) => tags.delete(tag)).length,
  };
  const result = check(
    (calls: Calls<Sink>) =>
      calls.every(
        (call) =>
          call.on(greedy) === call.on(greedy) &&
          call.on(greedy) === call.args[0].length + call.args[1].tags.size,
      ),
    { cases: 50 },
  );
  expect(result.ok).toBe(true);
});

test("a generated callback gives both targets the same results", () => {
  interface Mapper {
    apply(transform: (item: u8) => u8): u8[];
  }
  const mapper: Mapper = { apply: (transform) => [1, 2, 3].map((item) => transform(item)) };
  expect(
    check(
      (calls: Calls<Mapper>) => calls.every((call) => call.on(mapper).join() === call.on(mapper).join()),
      { cases: 50 },
    ).ok,
  ).toBe(true);
});

test("takes a choice of methods and a size", () => {
  const samples = anyWith<Calls<Store, "read" | "size">>({ size: 3 }).sample(50, { seed: 1 });
  expect(new Set(samples.map(({ length }) => length))).toEqual(new Set([3]));
  expect(new Set(samples.flat().map(({ method }) => method))).toEqual(new Set(["read", "size"]));
});

test("a target without the method gets a clear error", () => {
  const [call] = any<Calls<Store, "size">>().sample(20, { seed: 1 }).flat();
  expect(() => call.on({} as Store)).toThrow("The target of `on` has no method `size`.");
});
