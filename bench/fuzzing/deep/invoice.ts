// An invoice whose lines add up to what was paid, with a refund among them.
import type { i32, u8 } from "arbitype";
export interface Input {
  lines: { cents: i32; count: u8 }[];
  paid: i32;
}
export function holds({ lines, paid }: Input): boolean {
  if (lines.length < 3 || lines.some(({ count, cents }) => count < 2 || cents === 0)) return true;
  const total = lines.reduce((sum, { cents, count }) => sum + cents * count, 0);
  if (total + Math.round(total * 0.19) !== paid || paid < 5000) return true;
  return !lines.some(({ cents }) => cents < 0);
}
