// qs 6.16.1: in ISO-8859-1 mode a plus sign comes back as a space.
import { check, type Matching } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (value: Matching<"[ -~\\u00a0-\\u00ff]*">): boolean => {
    const options = { charset: "iso-8859-1" };
    return lib.parse(lib.stringify({ value }, options), options).value === value;
  };

export const run: Run<typeof property> = (holds, options) =>
  check((value: Matching<"[ -~\\u00a0-\\u00ff]*">) => holds(value), options);
