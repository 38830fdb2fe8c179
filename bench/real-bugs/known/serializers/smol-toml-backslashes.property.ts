// squirrelchat/smol-toml#45: a string that ends in two backslashes is not closed when read back.
import { isDeepStrictEqual } from "node:util";
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export type Value = boolean | i32 | string | Value[] | { [key: string]: Value };

export const property =
  (lib: Untyped) =>
  (table: Record<string, Value>): boolean =>
    isDeepStrictEqual(structuredClone(lib.parse(lib.stringify(table))), structuredClone(table));

export const run: Run<typeof property> = (holds, options) =>
  check((table: Record<string, Value>) => holds(table), options);
