import { expect, test } from "vitest";
import { createRandom, draw, forAll, Uniform } from "arbitype";

const die = Uniform.int(1, 6, { inclusive: true });

test("a range is sampled with a generator", () => {
  const random = createRandom(1);
  expect(new Set(Array.from({ length: 100 }, () => die.sample(random))).size).toBe(6);
  expect(Uniform.char("a", "z", { inclusive: true }).sampleString(random, 8)).toMatch(/^[a-z]{8}$/);
});

test("a range is a strategy too", () => {
  forAll((a = draw(die), b = draw(die)) => a + b >= 2 && a + b <= 12);
});
