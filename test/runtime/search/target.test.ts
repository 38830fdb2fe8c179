import { expect, test } from "vitest";
import { check, type i32, type TestCase, type u8, type u16 } from "arbitype";
import { countFinds, overSeeds } from "../seeds.js";

/** A point that no literal gives away. */
const hidden = (seed: number) => [Math.imul(seed, 0x9e3779b1) >>> 16, Math.imul(seed, 0x85ebca6b) >>> 16];

test("`target` finds a point within 40 of a hidden one", () => {
  const search = (steers: boolean) =>
    overSeeds(20, ({ seed }) => {
      const [x, y] = hidden(seed);
      const property = (a: u16, b: u16, tc: TestCase) => {
        const distance = Math.hypot(a - x, b - y);
        if (steers) tc.target(-distance);
        return distance > 40;
      };
      return check(property, { seed, cases: 2000, maxShrinks: 0 });
    });
  expect([countFinds(search(true)), countFinds(search(false))]).toEqual([20, 0]);
});

test("`target` climbs on floats", () => {
  const property = (x: number, tc: TestCase) => {
    tc.target(-Math.abs(x - Math.PI * Math.E));
    return Math.abs(x - Math.PI * Math.E) > 1e-3;
  };
  expect(
    countFinds(overSeeds(10, (options) => check(property, { ...options, maxShrinks: 0 }), { cases: 2000 })),
  ).toBe(10);
});

test("`target` grows lists and strings", () => {
  const property = (bytes: u8[], text: string, tc: TestCase) => {
    const score = Math.min(bytes.length, 300) + Math.min(text.split("q").length, 6);
    tc.target(score);
    return score < 306;
  };
  expect(
    countFinds(overSeeds(3, (options) => check(property, { ...options, maxShrinks: 0 }), { cases: 3000 })),
  ).toBe(3);
});

test("a score must be a number", () => {
  expect(check((_: i32, tc: TestCase) => tc.target(NaN)).cause).toEqual(
    new TypeError("The score of `target` must be a number, not NaN."),
  );
});
