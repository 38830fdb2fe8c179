import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { assume, check, type TestCase, type u8, type u16 } from "arbitype";
import { scratchFolder } from "../scratch.js";

const root = vi.hoisted(() => ({ folder: "" }));
vi.mock("../../../runtime/regressions/location.js", async (original) => ({
  ...(await original<object>()),
  packageRoot: () => root.folder,
}));

function logOf(run: () => unknown) {
  root.folder = scratchFolder();
  run();
  const folder = path.join(root.folder, ".quickcheck/observations");
  const [file, ...others] = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  expect(others).toEqual([]);
  return file
    ? fs
        .readFileSync(path.join(folder, file), "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
    : [];
}

test("logs each case in Hypothesis's format", () => {
  let calls = 0;
  const property = (n: u16, tc: TestCase) => {
    calls++;
    tc.label(n % 2 === 0 ? "even" : "odd");
    assume(n !== 7);
  };
  const lines = logOf(() => check(property, { observe: true, examples: [[4], [7]] }));
  expect(lines).toHaveLength(calls);
  expect(lines[0]).toEqual({
    type: "test_case",
    run_start: expect.closeTo(Date.now() / 1000, -2),
    property: "test/runtime/run/observations.test.ts > logs each case in Hypothesis's format",
    status: "passed",
    status_reason: "",
    representation: "n = 4",
    arguments: { n: "4" },
    how_generated: "example",
    features: { even: "true" },
    coverage: null,
    timing: { "execute:test": expect.any(Number) },
    metadata: { seed: "00005eed", notes: [] },
  });
  expect(lines[1]).toMatchObject({ status: "gave_up", status_reason: "`assume` rejected it" });
});

test("ends with the minimum of a failure", () => {
  expect(logOf(() => check((n: u8) => n < 100, { observe: true })).at(-1)).toMatchObject({
    status: "failed",
    representation: "n = 100",
    how_generated: "minimal failing example",
  });
});

test("writes nothing unless it is asked to", () => {
  expect(logOf(() => check((n: u16) => n >= 0))).toEqual([]);
});

test("two properties of one test get two names", () => {
  const lines = logOf(() => {
    check((on: boolean) => void on, { observe: true });
    check((n: u8) => void n, { observe: true });
  });
  expect(new Set(lines.map(({ property }) => property)).size).toBe(2);
});
