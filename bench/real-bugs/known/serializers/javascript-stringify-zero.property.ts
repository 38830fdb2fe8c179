// javascript-stringify 2.0.0: negative zero is written as zero.
import { isDeepStrictEqual } from "node:util";
import { check, type f64 } from "arbitype";
import type { Run, Untyped } from "../../property.js";
import { someText } from "../documents.js";

export type Value = undefined | null | boolean | f64 | string | Value[] | { [key: string]: Value };

export function property(lib: Untyped) {
  const stringify = lib.stringify ?? lib;
  // Left out: a key that the fixed version also drops.
  return (value: Value): boolean =>
    someText(value, (s, isKey) => isKey && s === "__proto__") ||
    isDeepStrictEqual((0, eval)("(" + stringify(value) + ")"), structuredClone(value));
}

export const run: Run<typeof property> = (holds, options) => check((value: Value) => holds(value), options);
