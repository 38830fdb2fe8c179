// ravionhq/superjson#310: a dot or a backslash in a key sends a type annotation to the wrong value.
import { isDeepStrictEqual } from "node:util";
import { check, type i32 } from "../../arbitype.js";
import type { Run, Untyped } from "../property.js";

type Value = i32 | string | Date | Value[] | { [key: string]: Value };

// Left out: keys that the library refuses on purpose.
const refused = (value: unknown) => /"(__proto__|constructor|prototype)":/.test(JSON.stringify(value));

export const property =
  (lib: Untyped) =>
  (value: Record<string, Value>): boolean =>
    refused(value) ||
    isDeepStrictEqual(structuredClone(lib.parse(lib.stringify(value))), structuredClone(value));

export const run: Run<typeof property> = (holds, options) =>
  check((value: Record<string, Value>) => holds(value), options);
