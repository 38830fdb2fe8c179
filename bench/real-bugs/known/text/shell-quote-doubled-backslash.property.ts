// ljharb/shell-quote#14: quote doubles a backslash in a word that also has a space.
import { isDeepStrictEqual } from "node:util";
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Left out, as the fixed version also fails: glob characters, and some punctuation beside a single quote.
const odd = (word: string) => /[*?]/.test(word) || (word.includes("'") && /[!\x60]/.test(word));

export const property =
  (lib: Untyped) =>
  (word: string): boolean =>
    odd(word) || isDeepStrictEqual(lib.parse(lib.quote([word])), [word]);

export const run: Run<typeof property> = (holds, options) => check((word: string) => holds(word), options);
