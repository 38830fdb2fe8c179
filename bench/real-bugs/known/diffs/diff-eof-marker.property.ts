// kpdecker/jsdiff#531: the no-newline marker is put in the middle of a hunk.
import { check, type AnyString } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (lib: Untyped) =>
  (before: string, after: string): boolean => {
    // A marker ends its side of the patch, so no line of that side may follow it.
    const lines: string[] = lib
      .structuredPatch("f", "f", before, after)
      .hunks.flatMap((hunk: Untyped) => hunk.lines);
    return lines.every(
      (line, i) =>
        line[0] !== "\\" ||
        lines.slice(i + 1).every((next) => next[0] === "\\" || (lines[i - 1][0] === "-" && next[0] === "+")),
    );
  };

export const run: Run<typeof property> = (holds, options) =>
  check((before: AnyString, after: AnyString) => holds(before, after), options);
