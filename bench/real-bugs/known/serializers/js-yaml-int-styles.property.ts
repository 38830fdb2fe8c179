// nodeca/js-yaml#399: a negative integer dumped as binary, octal or hex does not load back.
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (n: i32, style: "binary" | "octal" | "decimal" | "hexadecimal"): boolean =>
    lib.safeLoad(lib.safeDump({ n }, { styles: { "!!int": style } })).n === n;

export const run: Run<typeof property> = (holds, options) =>
  check((n: i32, style: "binary" | "octal" | "decimal" | "hexadecimal") => holds(n, style), options);
