// ljharb/qs#559: a surrogate pair across the encoder's 1,024-unit chunks is corrupted.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (value: string): boolean =>
    lib.parse(lib.stringify({ value })).value === value;

export const run: Run<typeof property> = (holds, options) => check((value: string) => holds(value), options);
