import { expect, test } from "vitest";
import { check, type i32 } from "arbitype";

const absoluteIsNeverNegative = (x: i32) => (Math.abs(x) | 0) >= 0;

test("edges find the one value in four billion that overflows", () => {
  expect(check(absoluteIsNeverNegative, { persist: false }).counterexample).toEqual([-(2 ** 31)]);
});

test("with no edge bias it goes unseen", () => {
  expect(check(absoluteIsNeverNegative, { edgeBias: 0, persist: false }).ok).toBe(true);
});
