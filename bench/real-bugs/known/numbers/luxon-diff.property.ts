// moment/luxon#1340: adding the calendar difference to the earlier date misses the later one.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ DateTime }: Untyped) =>
  (a: Date, b: Date): boolean => {
    if (Math.max(Math.abs(+a), Math.abs(+b)) > 8.6e15) return true; // The arithmetic may leave Date's range.
    const [earlier, later] = (a <= b ? [a, b] : [b, a]).map((date) =>
      DateTime.fromJSDate(date, { zone: "utc" }),
    );
    const gap = later.diff(earlier, ["years", "months", "days", "milliseconds"]);
    return earlier.plus(gap).toMillis() === later.toMillis();
  };

export const run: Run<typeof property> = (holds, options) =>
  check((a: Date, b: Date) => holds(a, b), options);
