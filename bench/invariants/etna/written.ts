import { isDeepStrictEqual } from "node:util";
import type { Random } from "../random.js";
import type { Term, Type } from "./lambda.js";
import type * as redBlack from "./red-black.js";
import type * as searchTree from "./search-tree.js";

/** Few keys, so that two trees and a key often share one. */
const MAX_KEY = 20;

function orderedTree(random: Random, depth: number, low: number, high: number): searchTree.Tree {
  if (depth === 0 || low > high || random.int(0, 4) === 0) return null;
  const key = random.int(low, high);
  return {
    left: orderedTree(random, depth - 1, low, key - 1),
    key,
    value: random.flag(),
    right: orderedTree(random, depth - 1, key + 1, high),
  };
}

export function searchTreeArguments(random: Random): [searchTree.Tree, searchTree.Tree, number, boolean] {
  const tree = () => orderedTree(random, random.int(1, 5), 0, MAX_KEY);
  return [tree(), tree(), random.int(0, MAX_KEY), random.flag()];
}

/** Builds a tree of a chosen black height. Its keys are 1, 3, 5 and so on, so an even key falls in a gap. */
export function redBlackArguments(random: Random): [redBlack.Tree, number] {
  let size = 0;
  function tree(blackHeight: number, mayBeRed: boolean): redBlack.Tree {
    const red = mayBeRed && random.int(0, 2) === 0;
    if (!red && blackHeight === 0) return null;
    const child = () => tree(red ? blackHeight : blackHeight - 1, !red);
    return { red, left: child(), key: 2 * size++ + 1, right: child() };
  }
  return [tree(random.int(0, 4), false), random.int(0, 2 * size)];
}

const anyType = (random: Random, depth: number): Type =>
  depth === 0 || random.flag()
    ? "bool"
    : { from: anyType(random, depth - 1), to: anyType(random, depth - 1) };

/** Picks among the typing rules that give `type`. At depth 0 it makes no more calls. */
function termOf(random: Random, type: Type, scope: Type[], depth: number): Term {
  const rules: (() => Term)[] = [
    () =>
      type === "bool"
        ? { kind: "bool" }
        : { kind: "fun", takes: type.from, body: termOf(random, type.to, [type.from, ...scope], depth) },
  ];
  const indices = [...scope.keys()].filter((index) => isDeepStrictEqual(scope[index], type));
  if (indices.length > 0) rules.push(() => ({ kind: "var", index: random.pick(indices) }));
  if (depth > 0) {
    rules.push(() => {
      const from = anyType(random, 2);
      const fun = termOf(random, { from, to: type }, scope, depth - 1);
      return { kind: "call", fun, arg: termOf(random, from, scope, depth - 1) };
    });
  }
  return random.pick(rules)();
}

export const lambdaArguments = (random: Random): [Term] => [
  termOf(random, anyType(random, 2), [], random.int(1, 5)),
];
