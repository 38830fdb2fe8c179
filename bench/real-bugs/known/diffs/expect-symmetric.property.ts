// expect 24.3.0: toEqual takes 0 for the smallest double, but only one way round.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export function property(expect: Untyped, { toEqual }: Untyped, { setMatchers }: Untyped) {
  const differ = (a: unknown, b: unknown): boolean => {
    try {
      expect(a).not.toEqual(b);
      return true;
    } catch {
      return false;
    }
  };
  return (a: unknown, b: unknown): boolean => {
    // All versions keep their matchers in one global table, so the last to load would answer for both.
    setMatchers({ toEqual }, true, expect);
    return differ(a, b) === differ(b, a);
  };
}

export const run: Run<typeof property> = (holds, options) =>
  check((a: unknown, b: unknown) => holds(a, b), options);
