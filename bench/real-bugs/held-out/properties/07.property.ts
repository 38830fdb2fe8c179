// sindresorhus/pretty-ms#38: seconds are rounded up to a full minute, which is not carried.
import { check, type u32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (format: Untyped) =>
  (milliseconds: number): boolean => {
    const seconds = /([\d.]+)s/.exec(format(milliseconds));
    return seconds === null || Number(seconds[1]) < 60;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((milliseconds: u32) => holds(milliseconds), options);
