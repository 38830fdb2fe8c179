import { array, check, draw, type i16, type i32, type Int, integer, type Positive } from "arbitype";
import * as d from "../domains.js";
import { type Expression, expression } from "../expression.js";
import type { Inputs } from "../libraries.js";
import { sum } from "../statistics.js";
import { evaluate, hasLiteralZeroDivisor } from "./calculator.js";
import { type Heap, sortedKeys, walk } from "./heap.js";

export interface Problem<A extends unknown[] = unknown[]> {
  name: string;
  inputs: Inputs<A>;
  fails(...args: A): boolean;
  isMinimum(...args: A): boolean;
  /** As the Shrinking Challenge publishes them. */
  hypothesisCalls?: number;
}

const problem = <A extends unknown[]>(definition: Problem<A>): Problem => definition as unknown as Problem;

/** Minimums are JSON text, so that arbitype cannot take their numbers for literals of the code under test. */
const is =
  (...minimums: string[]) =>
  (...args: unknown[]): boolean =>
    minimums.includes(JSON.stringify(args).slice(1, -1));

const integers: Inputs<[number[]]> = {
  peers: d.tuple(d.list(d.int32)),
  arbitype: (holds, options) => check((xs: i32[]) => holds(xs), options),
};

const nestedIntegers: Inputs<[number[][]]> = {
  peers: d.tuple(d.list(d.list(d.int32))),
  arbitype: (holds, options) => check((lists: i32[][]) => holds(lists), options),
};

const positive = d.int(1, 2 ** 31 - 1);
const difference = (name: string, least: number, most: number, minimum: string): Problem =>
  problem<[number, number]>({
    name,
    inputs: {
      peers: d.tuple(positive, positive),
      arbitype: (holds, options) => check((a: Positive<i32>, b: Positive<i32>) => holds(a, b), options),
    },
    fails: (a, b) => a >= 10 && Math.abs(a - b) >= least && Math.abs(a - b) <= most,
    isMinimum: is(minimum),
  });

const shorts = d.list(d.int16);
const wrappingSum = (xs: number[]): number => (sum(xs) << 16) >> 16;
const sized = integer({ min: 1, max: 100 }).flatMap((size) =>
  array(integer({ min: 0, max: 1000 }), { size }),
);

export const PROBLEMS: readonly Problem[] = [
  problem<[number[]]>({
    name: "reverse",
    inputs: integers,
    fails: (xs) => xs.some((x, i) => x !== xs.at(-1 - i)),
    isMinimum: is("[0,1]"),
    hypothesisCalls: 46,
  }),
  problem<[number[][]]>({
    name: "bound5",
    inputs: {
      peers: d.tuple<[number[][]]>(d.tuple(shorts, shorts, shorts, shorts, shorts)),
      arbitype: (holds, options) =>
        check((lists: [i16[], i16[], i16[], i16[], i16[]]) => holds(lists), options),
    },
    fails: (lists) => lists.every((xs) => wrappingSum(xs) < 256) && wrappingSum(lists.flat()) >= 5 * 256,
    isMinimum: (lists) => is("[-32768],[-1]", "[-1],[-32768]")(...lists.filter((xs) => xs.length > 0)),
    hypothesisCalls: 137,
  }),
  problem<[number[]]>({
    name: "length list",
    inputs: {
      peers: d.tuple(d.listOfDrawnLength(d.int(1, 100), d.int(0, 1000))),
      arbitype: (holds, options) => check((xs: number[] = draw(sized)) => holds(xs), options),
    },
    fails: (xs) => xs.some((x) => x >= 900),
    isMinimum: is("[900]"),
    hypothesisCalls: 85,
  }),
  problem<[number[][]]>({
    name: "large union list",
    inputs: nestedIntegers,
    fails: (lists) => new Set(lists.flat()).size > 4,
    isMinimum: is("[[0,1,-1,2,-2]]"),
    hypothesisCalls: 341,
  }),
  problem<[Expression]>({
    name: "calculator",
    inputs: {
      peers: d.tuple(expression),
      arbitype: (holds, options) => check((e: Expression) => holds(e), options),
    },
    fails: (e) => !hasLiteralZeroDivisor(e) && Number.isNaN(evaluate(e)),
    isMinimum: is('["/",0,["+",0,0]]'),
    hypothesisCalls: 341,
  }),
  problem<[number[]]>({
    name: "coupling",
    inputs: {
      peers: d.tuple(d.list(d.int(0, 10))),
      arbitype: (holds, options) => check((xs: Int<0, 10>[]) => holds(xs), options),
    },
    fails: (xs) => xs.every((x) => x < xs.length) && xs.some((x, i) => x !== i && xs[x] === i),
    isMinimum: is("[1,0]"),
  }),
  problem<[number[], number]>({
    name: "deletion",
    inputs: {
      peers: d.tuple(d.list(d.int32), d.int(0, 10)),
      arbitype: (holds, options) => check((xs: i32[], i: Int<0, 10>) => holds(xs, i), options),
    },
    fails: (xs, i) => i < xs.length && xs.toSpliced(i, 1).includes(xs[i]),
    isMinimum: is("[0,0],0"),
  }),
  difference("difference 0", 0, 0, "10,10"),
  difference("difference 1 to 4", 1, 4, "10,6"),
  difference("difference 1", 1, 1, "10,9"),
  problem<[number[]]>({
    name: "distinct",
    inputs: integers,
    fails: (xs) => new Set(xs).size >= 3,
    isMinimum: is("[0,1,-1]", "[0,1,2]"),
  }),
  problem<[number[][]]>({
    name: "nested lists",
    inputs: nestedIntegers,
    fails: (lists) => lists.flat().length > 10,
    isMinimum: is("[[0,0,0,0,0,0,0,0,0,0,0]]"),
  }),
  problem<[Heap]>({
    name: "binary heap",
    inputs: {
      peers: d.tuple(d.recursive<Heap>(d.just(null), (child) => d.tuple(d.int(0, 1000), child, child))),
      arbitype: (holds, options) => check((heap: Heap) => holds(heap), options),
    },
    fails: (heap) => sortedKeys(heap).some((key, i, keys) => key < keys[i - 1]),
    isMinimum: (heap) => walk(heap).length === 4 && sum(walk(heap)) === 1,
  }),
];
