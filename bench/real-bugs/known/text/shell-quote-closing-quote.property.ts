// shell-quote 1.10.0: parse joins two words when the first is single-quoted and ends in a backslash.
import { isDeepStrictEqual } from "node:util";
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

// Left out, as the fixed version also fails: glob characters, and some punctuation beside a single quote.
const odd = (word: string) => /[*?]/.test(word) || (word.includes("'") && /[!\x60\\]/.test(word));

export const property =
  (lib: Untyped) =>
  (words: string[]): boolean =>
    words.some(odd) || isDeepStrictEqual(lib.parse(lib.quote(words)), words);

export const run: Run<typeof property> = (holds, options) =>
  check((words: string[]) => holds(words), options);
