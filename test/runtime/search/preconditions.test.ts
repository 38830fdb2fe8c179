import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  any,
  assume,
  check,
  draw,
  forAll,
  just,
  oneOf,
  type i32,
  type Size,
  type u8,
  type u16,
} from "arbitype";
import { countFinds, overSeeds, type Attempt } from "../seeds.js";

type Tree = null | { size: number; key: number; left: Tree; right: Tree };
interface Blog {
  users: { id: string; name: string }[];
  posts: { id: number; author: string }[];
}
interface Invoice {
  lines: { price: u16; count: u8 }[];
  total: number;
}

const isDistinct = (items: unknown[]) => new Set(items).size === items.length;
const sizeOf = (tree: Tree): number => (tree ? 1 + sizeOf(tree.left) + sizeOf(tree.right) : 0);
const isValid = (tree: Tree, low = -Infinity, high = Infinity): boolean =>
  tree === null ||
  (tree.size === sizeOf(tree) &&
    low < tree.key &&
    tree.key < high &&
    isValid(tree.left, low, tree.key) &&
    isValid(tree.right, tree.key, high));

// @derive Arbitrary
class SearchTree {
  constructor(readonly root: Tree) {
    if (!isValid(root)) throw new RangeError("not a search tree");
  }
}

// @derive Arbitrary
class Member {
  constructor(readonly age: number) {
    if (!Number.isInteger(age) || age < 0 || age > 130) throw new RangeError("no age");
  }
}

const validTrees = any<Tree>().filter((tree) => isValid(tree));

describe("a large valid value is reached", () => {
  test.each<[string, Attempt]>([
    ["behind `assume`", (o) => check((tree: Tree) => (assume(isValid(tree)), sizeOf(tree) < 7), o)],
    ["behind `filter`", (o) => check((tree = draw(validTrees)) => sizeOf(tree) < 7, o)],
    ["behind a constructor", (o) => check(({ root }: SearchTree) => sizeOf(root) < 7, o)],
    [
      "where records refer to each other",
      (o) =>
        check(({ users, posts }: Blog) => {
          assume(isDistinct(users.map(({ id }) => id)) && isDistinct(posts.map(({ id }) => id)));
          assume(posts.every(({ author }) => users.some(({ id }) => id === author)));
          return new Set(posts.map(({ author }) => author)).size < 3;
        }, o),
    ],
    [
      "where a total must be right",
      (o) =>
        check(({ lines, total }: Invoice) => {
          assume(total === lines.reduce((sum, { price, count }) => sum + price * count, 0));
          return lines.filter(({ price, count }) => price * count > 0).length < 4;
        }, o),
    ],
    [
      "where numbers are positions",
      (o) =>
        check((order: number[]) => {
          assume(isDistinct(order) && order.every((position) => order[position] !== undefined));
          return order.filter((position, at) => position !== at).length < 5;
        }, o),
    ],
  ])("%s, in four runs of five", (_, attempt) => {
    const results = overSeeds(10, (options) => attempt({ ...options, maxShrinks: 0 } as typeof options));
    expect(countFinds(results)).toBeGreaterThanOrEqual(8);
  });
});

test("a seed repeats a run that grows its cases, whatever ran in between", () => {
  const run = () => {
    const seen: Tree[] = [];
    check((tree: Tree) => (assume(isValid(tree)), void seen.push(tree)), { seed: 3, cases: 100 });
    return seen;
  };
  const first = run();
  check((blog: Blog) => assume(blog.posts.length < 2));
  expect(run()).toEqual(first);
});

test("a constructor that refuses an item retries that item", () => {
  const lengths: number[] = [];
  forAll((team: Member[]) => void lengths.push(team.length));
  expect(lengths.filter((length) => length === 0).length).toBeLessThan(64);
  forAll((team: Size<Member[], 10>) => team.length === 10);
});

describe("a pass with few distinct cases", () => {
  function warningsOf(run: () => unknown): unknown[] {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    run();
    return warn.mock.calls.flat();
  }

  test("still makes all its calls, and says that it is thin", () => {
    const run = () =>
      expect(check((x: i32) => assume(Math.abs(x) <= 2))).toMatchObject({
        ok: true,
        cases: 256,
        distinct: 5,
      });
    expect(warningsOf(run)).toEqual([
      expect.stringMatching(/passed 256 cases, but only 5 of them differed\. Build /),
    ]);
  });

  test("is not advised to reject less where it rejected nothing", () => {
    const nearlyAlwaysZero = oneOf([999, just(0)], [1, any<i32>()]);
    const run = () => check((x = draw(nearlyAlwaysZero)) => Number.isInteger(x));
    expect(warningsOf(run)).toEqual([
      expect.stringMatching(/of them differed\. Its inputs .* `allowThin: true`/),
    ]);
  });

  test("says nothing where the domain is exhausted, or edges were asked for", () => {
    expect(
      warningsOf(() => [check((_x: boolean) => true), check((_x: i32) => true, { edgeBias: 1 })]),
    ).toEqual([]);
  });
});
