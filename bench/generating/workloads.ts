import { check, type i32, type Size, type u8, type u32 } from "arbitype";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";
import * as d from "../domains.js";
import { type Expression, expression } from "../expression.js";
import type { Inputs } from "../libraries.js";

export interface Workload<A extends unknown[] = unknown[]> extends Inputs<A> {
  name: string;
  /** The limit: plain uniform values, with no search and nothing to shrink by. */
  plain(random: RandomGenerator): A;
}

const workload = <A extends unknown[]>(definition: Workload<A>): Workload =>
  definition as unknown as Workload;

enum Status {
  Open = "open",
  Paid = "paid",
  Shipped = "shipped",
}

interface Order {
  id: u32;
  status: Status;
  note?: string;
  lines: { sku: string; count: u8 }[];
}

const STATUSES = Object.values(Status);
const line = d.record({ sku: d.defaultText, count: d.uint8 });

function plainList<T>(random: RandomGenerator, item: (random: RandomGenerator) => T, most = 10): T[] {
  const items: T[] = [];
  for (let left = uniformInt(random, 0, most); left > 0; left--) items.push(item(random));
  return items;
}

const plainInt = (random: RandomGenerator): number => random.next() | 0;

function plainText(random: RandomGenerator): string {
  let text = "";
  for (let left = uniformInt(random, 0, 10); left > 0; left--)
    text += String.fromCharCode(uniformInt(random, 32, 126));
  return text;
}

function plainOrder(random: RandomGenerator): Order {
  const order: Order = {
    id: random.next() >>> 0,
    status: STATUSES[uniformInt(random, 0, STATUSES.length - 1)],
    lines: plainList(random, () => ({ sku: plainText(random), count: uniformInt(random, 0, 255) })),
  };
  if (uniformInt(random, 0, 1)) order.note = plainText(random);
  return order;
}

function plainExpression(random: RandomGenerator, depth: number): Expression {
  const arm = depth > 0 ? uniformInt(random, 0, 2) : 0;
  if (arm === 0) return plainInt(random);
  return [arm === 1 ? "+" : "/", plainExpression(random, depth - 1), plainExpression(random, depth - 1)];
}

export const WORKLOADS: readonly Workload[] = [
  workload<[number, number]>({
    name: "integers",
    peers: d.tuple(d.int32, d.int32),
    arbitype: (holds, options) => check((a: i32, b: i32) => holds(a, b), options),
    plain: (random) => [plainInt(random), plainInt(random)],
  }),
  workload<[number[]]>({
    name: "list",
    peers: d.tuple(d.list(d.int32)),
    arbitype: (holds, options) => check((items: i32[]) => holds(items), options),
    plain: (random) => [plainList(random, plainInt)],
  }),
  workload<[number[]]>({
    name: "list of up to 100",
    peers: d.tuple(d.listOfUpTo(100, d.int32)),
    arbitype: (holds, options) => check((items: Size<i32[], 0, 100>) => holds(items), options),
    plain: (random) => [plainList(random, plainInt, 100)],
  }),
  workload<[Order]>({
    name: "order",
    peers: d.tuple(
      d.record({ id: d.uint32, status: d.choice(STATUSES), lines: d.list(line) }, { note: d.defaultText }),
    ),
    arbitype: (holds, options) => check((order: Order) => holds(order), options),
    plain: (random) => [plainOrder(random)],
  }),
  workload<[Expression]>({
    name: "tree",
    peers: d.tuple(expression),
    arbitype: (holds, options) => check((tree: Expression) => holds(tree), options),
    plain: (random) => [plainExpression(random, 4)],
  }),
];
