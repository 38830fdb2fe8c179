import { check, type i32, type Size, type u8, type u32 } from "arbitype";
import * as d from "../domains.js";
import { type Expression, expression } from "../expression.js";
import type { Inputs } from "../libraries.js";

export interface Workload<A extends unknown[] = unknown[]> extends Inputs<A> {
  name: string;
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

export const WORKLOADS: readonly Workload[] = [
  workload<[number, number]>({
    name: "integers",
    peers: d.tuple(d.int32, d.int32),
    arbitype: (holds, options) => check((a: i32, b: i32) => holds(a, b), options),
  }),
  workload<[number[]]>({
    name: "list",
    peers: d.tuple(d.list(d.int32)),
    arbitype: (holds, options) => check((items: i32[]) => holds(items), options),
  }),
  workload<[number[]]>({
    name: "list of up to 100",
    peers: d.tuple(d.listOfUpTo(100, d.int32)),
    arbitype: (holds, options) => check((items: Size<i32[], 0, 100>) => holds(items), options),
  }),
  workload<[Order]>({
    name: "order",
    peers: d.tuple(
      d.record({ id: d.uint32, status: d.choice(STATUSES), lines: d.list(line) }, { note: d.defaultText }),
    ),
    arbitype: (holds, options) => check((order: Order) => holds(order), options),
  }),
  workload<[Expression]>({
    name: "tree",
    peers: d.tuple(expression),
    arbitype: (holds, options) => check((tree: Expression) => holds(tree), options),
  }),
];
