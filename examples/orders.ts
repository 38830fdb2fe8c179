// Production code. It imports only types from arbitype, so it gains no run-time import.
import type { u32 } from "arbitype";

// @derive Arbitrary
export interface Line {
  sku: string;
  /** @minimum 1 @maximum 99 @multipleOf 1 */
  count: number;
}

// @derive Arbitrary
export interface Order {
  id: u32;
  state: "open" | "paid";
  note?: string;
  lines: Line[];
}

export function itemCount(lines: readonly Line[]): number {
  return lines.reduce((total, line) => total + line.count, 0);
}

/** One line for each product. The planted bug: a repeated product replaces the earlier line and does not add to it. */
export function mergeLines({ lines }: Order): Line[] {
  return [...new Map(lines.map((line) => [line.sku, line])).values()];
}
