// json5 2.2.2: parse drops a key that JSON.parse keeps.
import { check, type Json } from "arbitype";
import type { Run, Untyped } from "../../property.js";
import { same } from "../documents.js";

export const property =
  (lib: Untyped) =>
  (value: Json): boolean =>
    same(lib.parse(JSON.stringify(value)), value);

export const run: Run<typeof property> = (holds, options) => check((value: Json) => holds(value), options);
