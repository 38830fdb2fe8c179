// Rich-Harris/devalue#61: stringify throws on an invalid date.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (date: Date): boolean =>
    Object.is(lib.parse(lib.stringify(date)).getTime(), date.getTime());

export const run: Run<typeof property> = (holds, options) => check((date: Date) => holds(date), options);
