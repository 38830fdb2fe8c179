// diff 8.0.4: diffWords with a segmenter throws on a combining mark after a space.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

const intlSegmenter = new Intl.Segmenter("en", { granularity: "word" });

// Only "does not throw": the fixed version repeats text where a segment mixes white space with something else.
export const property =
  (lib: Untyped) =>
  (before: string, after: string): boolean =>
    Array.isArray(lib.diffWords(before, after, { intlSegmenter }));

export const run: Run<typeof property> = (holds, options) =>
  check((before: string, after: string) => holds(before, after), options);
