// date-fns changelog 2.11.0: differenceInYears is wrong when the left date is a leap day.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

const withoutYear = (date: Date) => date.toISOString().replace(/^.\d+/, "");

export const property =
  ({ differenceInYears }: Untyped) =>
  (a: Date, b: Date): boolean => {
    const [earlier, later] = a <= b ? [a, b] : [b, a];
    const unfinished = withoutYear(later) < withoutYear(earlier);
    return (
      differenceInYears(later, earlier) ===
      later.getUTCFullYear() - earlier.getUTCFullYear() - Number(unfinished)
    );
  };

export const run: Run<typeof property> = (holds, options) =>
  check((a: Date, b: Date) => holds(a, b), options);
