// d3/d3-array#162: ticks gives values outside the domain.
import { check, type Int } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ ticks }: Untyped) =>
  (start: number, stop: number, count: number): boolean => {
    const [low, high] = [Math.min(start, stop), Math.max(start, stop)];
    // Both versions may miss an end by a rounding error.
    const slack = Math.max(Math.abs(low), Math.abs(high)) * 1e-12;
    return ticks(start, stop, count).every((tick: number) => low - slack <= tick && tick <= high + slack);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((start: number, stop: number, count: Int<1, 100>) => holds(start, stop, count), options);
