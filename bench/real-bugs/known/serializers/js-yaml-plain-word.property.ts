// js-yaml changelog 3.0.2: a word that names an inherited property is not loaded as a string.
import { check, type Matching } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (word: Matching<"[a-zA-Z]+">): boolean =>
    /^(null|true|false)$/i.test(word) || lib.safeLoad(word) === word;

export const run: Run<typeof property> = (holds, options) =>
  check((word: Matching<"[a-zA-Z]+">) => holds(word), options);
