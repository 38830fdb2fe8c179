// dayjs 1.8.12: setting the month on a late day spills into the month after.
import { check, type Int } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Near the ends of Date's range, another month may not exist.
export const property =
  (dayjs: Untyped) =>
  (date: Date, month: number): boolean =>
    Math.abs(+date) > 8.6e15 || dayjs(date).set("month", month).month() === month;

export const run: Run<typeof property> = (holds, options) =>
  check((date: Date, month: Int<0, 11>) => holds(date, month), options);
