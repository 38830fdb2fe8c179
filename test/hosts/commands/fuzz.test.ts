/** `arbitype fuzz` under each runner. A search ends at its bug, so the times are only upper limits. */
import { expect, test } from "vitest";
import { LOCKED, NODE, project } from "./fuzz-project.js";

test.each([
  ["Vitest", "vitest --coverage=false --testTimeout=400", "vitest", {}],
  ["Jest with ts-jest", "jest --testTimeout=400", "globals", { jest: { preset: "ts-jest" } }],
  [
    "Jest with ts-jest and no emit on error",
    "jest",
    "globals",
    {
      jest: {
        transform: {
          "\\.ts$": [
            "ts-jest",
            { tsconfig: { noEmitOnError: true, esModuleInterop: true, types: ["node", "jest"] } },
          ],
        },
      },
    },
  ],
  ["Jest with no compiler", "jest", "globals", {}],
  ["node:test with tsx", "tsx --test test/*.test.ts", "node", {}],
  ["Mocha with ts-node", "mocha -t 400 -r ts-node/register test/*.test.ts", "globals", {}],
] as const)(
  "%s: a deep bug is found, shrunk and stored, and fails the next ordinary run",
  async (_, script, header, manifest) => {
    const shop = project(script, header, LOCKED, {}, manifest);
    await shop.succeed("arbitype init");
    const output = await shop.fail("arbitype fuzz --time 60 --jobs 1 --include keys");
    expect(output).toMatch(/code = 219943142\s+key = "sesame"/);
    expect(output).toContain("test/a.test.ts:6:");
    expect(await shop.fail("CI=1 npm test")).toContain("Property failed on the failure stored at");
    expect((await shop.run("grep -rl __covAttach . --exclude-dir=.git")).output).toBe("");
  },
);

test.each([
  ["vitest run", "vitest", 'test("slow", () => forAll(async (_n: u32) => {}), 200);'],
  ["jest", "globals", 'it("slow", () => forAll(async (_n: u32) => {}), 200);'],
  ["mocha -t 200 test/*.test.ts", "globals", 'test("slow", () => forAll(async (_n: u32) => {}));'],
  [NODE, "node", 'test("slow", { timeout: 200 }, () => forAll(async (_n: u32) => {}));'],
] as const)("%s: a test's own time-out is lifted", async (script, header, tests) => {
  const shop = project(script, header, tests);
  await shop.succeed("arbitype init");
  expect(await shop.succeed("arbitype fuzz --time 1 --jobs 1")).toMatch(/^ok +test\/a.test.ts > slow: /m);
});

test.each([
  ["vitest run", "vitest", {}],
  ["jest", "globals", { jest: { preset: "ts-jest" } }],
  ["mocha -r ts-node/register test/*.test.ts", "globals", {}],
  ["tsx --test test/*.test.ts", "node", {}],
] as const)(
  "%s: a thin pass gets its warning, and `reach` shows the guard",
  async (script, header, manifest) => {
    const tests = `test("thin", () => { forAll((code: u32, key: string) => !opens(code, key) || key.length > 0); });`;
    const shop = project(script, header, tests, {}, manifest);
    await shop.succeed("arbitype init");
    expect(await shop.succeed("npm test")).toMatch(
      /the assertion at test\/a.test.ts:4 ran in 0 of 256 cases/,
    );
    expect(await shop.succeed("arbitype reach")).toMatch(
      /256 cases\n +src\/lock.ts:4 opens: condition never false/,
    );
  },
);
