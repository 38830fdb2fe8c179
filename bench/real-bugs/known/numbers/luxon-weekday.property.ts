// luxon 2.3.2: the weekday is wrong in the years 0 to 99.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ DateTime }: Untyped) =>
  (date: Date): boolean =>
    DateTime.fromJSDate(date, { zone: "utc" }).weekday % 7 === date.getUTCDay();

export const run: Run<typeof property> = (holds, options) => check((date: Date) => holds(date), options);
