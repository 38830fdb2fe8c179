import { expect, test } from "vitest";
import { draw, forAll, integer, object, oneOf, just, type TestCase } from "arbitype";
import type { Range } from "../../../runtime/schema.js";
import { bothRanges, bothSizes, inclusiveTimes, narrowSize } from "../../../runtime/values/constraints.js";

test.each([
  [{ step: 4 }, { step: 6 }, { step: 12 }],
  [{ step: 0.1 }, { step: 0.25 }, { step: 0.5 }],
  [{ step: 1e-7 }, { step: 3e-8 }, { step: 3e-7 }],
  [{ step: 1009 }, { step: 1013 }, { step: 1022117 }],
  [{ step: 1 / 12 }, { step: 1 }, { step: 1 }],
  [{ step: 2 / 3 }, { step: 0.5 }, { step: 2 }],
  [{ step: 1 / 3 }, { step: 1 / 6 }, { step: 1 / 3 }],
  [{ step: 0.1 * 3 }, { step: 1 }, { step: 3 }],
  [{ step: -5 }, {}, { step: 5 }],
  [{ step: Infinity }, { step: 2 }, { step: 2 }],
  [{ step: 0 }, { step: 2 }, { step: 0 }],
  [{ step: 2 }, { step: 0 }, { step: 0 }],
  [{ step: 3 }, { step: 2, offset: 1 }, { step: 6, offset: 3 }],
  [{ step: 2, offset: 1 }, { step: 0.5 }, { step: 2, offset: 1 }],
  [{ step: 1.5 }, { step: 2n }, { step: 6n }],
  [
    { min: 1, above: 0, nonZero: true },
    { min: 2, above: -1, max: 9 },
    { min: 2, above: 0, max: 9, nonZero: true },
  ],
  [
    { max: 5n, below: 9n },
    { max: 7n, below: 8n },
    { max: 5n, below: 8n },
  ],
])("%o and %o leave %o", (a, b, both) => {
  expect(bothRanges(a, b)).toEqual(both);
});

test("steps that never meet are refused", () => {
  expect(() => bothRanges({ step: 4 }, { step: 2, offset: 1 })).toThrow("no multiple of 4 is odd");
  expect(() => bothRanges({ step: 2, offset: 1 }, { step: 6 })).toThrow("no multiple of 6 is odd");
});

test("the intersection holds just the numbers that both ranges do", () => {
  const bound = oneOf(just(undefined), integer(-40, 40));
  const ranges = object({
    min: bound,
    max: bound,
    above: bound,
    below: bound,
    step: integer(1, 9),
    offset: integer(0, 8),
  });
  const numbers = Array.from({ length: 161 }, (_, at) => at - 80);
  const holds = (
    { min = -99, max = 99, above = -99, below = 99, step = 1, offset = 0 }: Range<number>,
    n: number,
  ) => n >= min && n <= max && n > above && n < below && (n - offset) % step === 0;
  forAll((tc: TestCase, a = draw(ranges), b = draw(ranges)) => {
    let both: Range<number> = { min: 1, max: 0 };
    try {
      both = bothRanges(a, b);
    } catch {
      tc.note("The steps never meet.");
    }
    expect(numbers.filter((n) => holds(both, n))).toEqual(numbers.filter((n) => holds(a, n) && holds(b, n)));
  });
});

test("sizes and times", () => {
  expect(bothSizes({ minSize: 1, maxSize: 9 }, { minSize: 3 })).toEqual({ minSize: 3, maxSize: 9 });
  expect(narrowSize({ minSize: 2 }, { max: 5 })).toEqual({ min: 2, max: 5 });
  expect(() => narrowSize({ maxSize: 1 }, 2)).toThrow("No size is at least 2 and at most 1.");
  expect(inclusiveTimes({ min: 5, above: 5, below: 9, max: 20 })).toEqual({ min: 6, max: 8 });
});
