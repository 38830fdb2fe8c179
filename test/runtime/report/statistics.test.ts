import { afterEach, expect, test, vi } from "vitest";
import { assume, check, draw, forAll, Uniform, type i32, type Int, type TestCase, type u8 } from "arbitype";
import { overSeeds } from "../seeds.js";

afterEach(() => vi.restoreAllMocks());

function covering(actual: number, wanted: number) {
  const property = (tc: TestCase, x = draw(Uniform.float(0, 1))) => tc.cover(wanted, x < actual, "low");
  return overSeeds(30, (options) => check(property, options)).filter(({ ok }) => ok).length;
}

test.each([
  [0.5, 0.5, 30],
  [0.05, 0.05, 30],
  [0.9, 0.3, 30],
  [0.4, 0.5, 0],
  [0.01, 0.05, 0],
  [0, 0.01, 0],
])("a true share of %d against a `cover` of %d passes in %d of 30 runs", (actual, wanted, passes) => {
  expect(covering(actual, wanted)).toBe(passes);
});

test("an exhausted domain is held to its exact share", () => {
  expect(() => forAll((x: Int<1, 4>, tc: TestCase) => tc.cover(0.3, x === 1, "one"))).toThrow(
    '"one" covered 25% of 4 cases, short of the 30% that `cover` asks for.',
  );
});

test("notes are those of the minimal case", () => {
  const property = (x: u8, tc: TestCase) => {
    tc.note("doubled:", { x: x * 2 });
    return x < 9;
  };
  expect(() => forAll(property)).toThrow(/ {2}x = 9\n\nNotes:\n {2}doubled: \{ x: 18 \}\n\nThe property/);
});

test("`verbose` prints cases, rejects, labels and the arms that never appeared", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  type Shape = { kind: "dot" } | { kind: "box"; side: Int<1, 4> } | { kind: "ring" };
  const property = (shape: Shape, tc: TestCase) => {
    assume(shape.kind !== "ring");
    tc.label(shape.kind);
  };
  forAll(property, { verbose: true });
  expect(log.mock.calls[0][0].replace(/[\d.]+ ms/, "1 ms").split("\n")).toEqual([
    "`verbose` prints cases, rejects, labels and the arms that never appeared: 5 cases passed, which exhausted the domain, 1 rejected, 1 ms",
    `  box  80.0% ${"█".repeat(24)}`,
    `  dot  20.0% ${"█".repeat(6)}`,
    "  Arms that never appeared:",
    '    shape: { kind: "ring" }',
  ]);
});

test("`verbose` does not change the cases", () => {
  vi.spyOn(console, "log").mockImplementation(() => {});
  const cases = (verbose: boolean) => {
    const seen: unknown[] = [];
    check((x: { id: i32; tags: string[]; sizes: i32[] }[]) => void seen.push(x), { seed: 7, verbose });
    return seen;
  };
  expect(cases(true)).toEqual(cases(false));
});
