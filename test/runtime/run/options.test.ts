import { afterEach, expect, test, vi } from "vitest";
import { check, configure, type i32, type Options } from "arbitype";
import { resolveSettings } from "../../../runtime/run/options.js";

afterEach(() => {
  vi.unstubAllEnvs();
  configure({ cases: undefined });
});

test("every option has its default", () => {
  vi.stubEnv("ARBITYPE_PERSIST", undefined);
  expect(resolveSettings({ seed: 1 })).toEqual({
    allowThin: false,
    cases: 256,
    seed: 1,
    extremes: true,
    observe: false,
    edgeBias: 0.25,
    examples: [],
    persist: "arbitype-regressions",
    maxShrinks: 10_000,
    maxRejects: 6120,
    timeout: Infinity,
    timeLimit: Infinity,
    verbose: false,
    trace: false,
  });
});

test("the call comes first, then the variable, then configure", () => {
  const casesWith = (options?: Options<[i32]>) => check((_x: i32) => true, options).cases;
  configure({ cases: 3 });
  expect(casesWith()).toBe(3);
  vi.stubEnv("ARBITYPE_CASES", "4");
  expect([casesWith(), casesWith({ cases: undefined }), casesWith({ cases: 5 })]).toEqual([4, 4, 5]);
  vi.stubEnv("ARBITYPE_CASES", "");
  configure({ cases: undefined });
  expect(casesWith()).toBe(256);
});

test.each<[string, string, object]>([
  ["CASES", " 1e3 ", { cases: 1000, maxRejects: 21_000 }],
  ["SEED", "9F3C51D0", { seed: 0x9f3c51d0 }],
  ["EDGE_BIAS", "0", { edgeBias: 0 }],
  ["PERSIST", "saved", { persist: "saved" }],
  ["PERSIST", "Off", { persist: false }],
  ["PERSIST", "1", { persist: "arbitype-regressions" }],
  ["MAX_SHRINKS", "0", { maxShrinks: 0 }],
  ["MAX_REJECTS", "Infinity", { maxRejects: Infinity }],
  ["TIMEOUT", "50", { timeout: 50 }],
  ["TIME_LIMIT", "1e12", { timeLimit: Infinity }],
  ["VERBOSE", "true", { verbose: true }],
])("ARBITYPE_%s=%s is read", (name, text, settings) => {
  vi.stubEnv(`ARBITYPE_${name}`, text);
  expect(resolveSettings()).toMatchObject(settings);
});

test.each([
  ["CASES", "many"],
  ["CASES", "0"],
  ["SEED", "xyz"],
  ["EDGE_BIAS", "0,5"],
  ["MAX_SHRINKS", "-1"],
  ["MAX_REJECTS", "1.5"],
  ["TIMEOUT", "5s"],
  ["TIME_LIMIT", "0"],
  ["VERBOSE", "loud"],
])("ARBITYPE_%s=%s is an error that names it", (name, text) => {
  vi.stubEnv(`ARBITYPE_${name}`, text);
  expect(() => resolveSettings()).toThrow(`The variable ARBITYPE_${name} must be`);
});

test("a misspelt variable is an error that names it", async () => {
  vi.stubEnv("ARBITYPE_CASE", "5");
  vi.resetModules();
  const fresh = await import("../../../runtime/run/options.js");
  expect(() => fresh.resolveSettings()).toThrow(
    "The variable ARBITYPE_CASE is none of arbitype's. Choose from ARBITYPE_CASES,",
  );
});

test.each<[string, unknown]>([
  ["cases", 1.5],
  ["cases", "10"],
  ["seed", 0.5],
  ["seed", "123456789"],
  ["edgeBias", NaN],
  ["examples", [1]],
  ["persist", ""],
  ["maxShrinks", -1],
  ["maxRejects", null],
  ["timeout", 0],
  ["timeLimit", -5],
  ["verbose", 1],
  ["numRuns", 10],
])("the option %s: %j is an error that names it", (name, value) => {
  expect(() => check((_x: i32) => true, { [name]: value })).toThrow(`\`${name}\``);
  expect(() => configure({ [name]: value })).toThrow(`\`${name}\``);
});

test("the seed that a run reports repeats it", () => {
  const run = (seed?: string) => {
    const seen: unknown[] = [];
    return { seen, seed: check((x: i32, text: string) => void seen.push([x, text]), { seed }).seed };
  };
  vi.stubEnv("ARBITYPE_SEED", undefined);
  const first = run();
  expect(run(first.seed)).toEqual(first);
  expect(run("1").seen).not.toEqual(run("2").seen);
});
