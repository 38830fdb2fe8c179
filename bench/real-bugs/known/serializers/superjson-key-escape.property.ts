// superjson 2.2.3: a key that ends in a backslash sends a type annotation to the wrong path.
import { isDeepStrictEqual } from "node:util";
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";
import { someText } from "../documents.js";

export type Value =
  undefined | null | boolean | number | bigint | string | Date | Value[] | { [key: string]: Value };

// Left out: the keys that superjson refuses by design.
const refused = ["__proto__", "constructor", "prototype"];

export const property =
  (lib: Untyped) =>
  (value: Value): boolean =>
    someText(value, (s, isKey) => isKey && refused.includes(s)) ||
    isDeepStrictEqual(lib.parse(lib.stringify(value)), structuredClone(value));

export const run: Run<typeof property> = (holds, options) => check((value: Value) => holds(value), options);
