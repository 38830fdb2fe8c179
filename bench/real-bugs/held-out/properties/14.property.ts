// dayjs changelog 1.11.8: YYYY is not padded.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (dayjs: Untyped) =>
  (date: Date): boolean => {
    const iso = date.toISOString();
    // Left out: years that ISO 8601 writes with a sign, which YYYY does not cover.
    return /^[+-]/.test(iso) || iso.startsWith(dayjs(date).format("YYYY-MM-DDTHH:mm:ss.SSS"));
  };

export const run: Run<typeof property> = (holds, options) => check((date: Date) => holds(date), options);
