// rfc6902 5.3.0: the patch between two arrays is not always the shortest, as documented.
import { check, type i32 } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ createPatch }: Untyped) =>
  (from: number[], to: number[]): boolean => {
    // The edit distance, one row of its table at a time.
    let row = Array.from({ length: to.length + 1 }, (_, j) => j);
    for (const item of from) {
      const next = [row[0] + 1];
      to.forEach((other, j) =>
        next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (item === other ? 0 : 1))),
      );
      row = next;
    }
    return createPatch(from, to).length === row[to.length];
  };

export const run: Run<typeof property> = (holds, options) =>
  check((from: i32[], to: i32[]) => holds(from, to), options);
