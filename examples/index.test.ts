import { expect, test } from "vitest";
import { forAll, type Index, type Matching, type Size } from "arbitype";

test("every index picks one of the names", () => {
  forAll((names: Size<Matching<"[a-z]+">[], 10, 19>, indices: Size<Index[], 5, 9>) => {
    for (const index of indices) expect(index.get(names)).toBe(names[index.index(names.length)]);
  });
});
