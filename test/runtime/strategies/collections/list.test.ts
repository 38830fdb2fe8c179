import { expect, test } from "vitest";
import {
  any,
  check,
  forAll,
  type i32,
  type Json,
  type Sorted,
  type u8,
  type u64,
  type Unique,
} from "arbitype";

const isAscending = (items: (number | bigint)[]) =>
  items.every((item, at) => at === 0 || items[at - 1] <= item);

test("numbers and bigints sort together", () => {
  forAll((items: Sorted<(u8 | u64)[]>) => isAscending(items));
});

test("objects sort by their fields in order", () => {
  forAll((events: Sorted<{ at: u8; name: string }[]>) => isAscending(events.map(({ at }) => at)));
});

test("values of any kinds sort, each kind in one run", () => {
  forAll((items: Sorted<Json[]>, others: Sorted<unknown[]>) => {
    const numbers = items.flatMap((item, at) => (typeof item === "number" ? [at] : []));
    expect(numbers).toEqual(numbers.map((_, offset) => numbers[0] + offset));
    return isAscending(others.filter((item): item is number => Number.isFinite(item)));
  });
});

test("instances with private fields alone are distinct by their arguments", () => {
  // @derive Arbitrary
  class Hidden {
    #code: number;
    constructor(code: u8) {
      this.#code = code;
    }
    read() {
      return this.#code;
    }
  }
  const { counterexample } = check((items: Unique<Hidden[]>) => items.length < 2);
  expect(counterexample?.[0].map((item) => item.read())).toEqual([0, 1]);
});

test("repeating subtrees keeps a tree within its budget", () => {
  type Tree = i32 | ["+", Tree, Tree] | ["/", Tree, Tree];
  const leaves = (tree: Tree): number => (typeof tree === "number" ? 1 : leaves(tree[1]) + leaves(tree[2]));
  expect(Math.max(...any<Tree>().map(leaves).sample(30_000, { seed: 1 }))).toBeLessThan(400);
});
