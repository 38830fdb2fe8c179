import { describe, expect, test } from "vitest";
import { expectFailure, expectFreshRuns, expectFreshWatch, failing, probe, shop, simplest } from "./shop.js";

function files(config: object = {}) {
  const jest = {
    transform: { "\\.ts$": "arbitype/jest" },
    moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
    cacheDirectory: "<rootDir>/node_modules/.cache/jest",
    ...config,
  };
  return { "package.json": { jest }, "test/probe.test.ts": probe("globals") };
}

describe.each(["node20", "node22"] as const)("on %s", (toolchain) => {
  test.each(["module", "commonjs"])("init, then npm test, in a %s package", async (type) => {
    const project = shop(toolchain, {
      "package.json": { type, scripts: { test: "jest" } },
      "test/probe.test.ts": probe("globals"),
      "test/parcel.test.ts": failing("globals"),
      "test/format.test.ts": `it("has its format", () => expect(typeof require).toBe("${type === "module" ? "undefined" : "function"}"));`,
    });
    await project.succeed("arbitype init");
    // The script names Jest by its place in the project's own node_modules.
    await project.succeed("mkdir -p node_modules && ln -s ../../node_modules/jest node_modules/jest");
    const output = await project.fail("npm test -- --maxWorkers 2");
    expect(simplest(output), output).toEqual(["1xPrice"]);
    expectFailure(output, "test/parcel.test.ts");
    expect(output).toContain("1 failed, 2 passed");
    expect(output).not.toMatch(/Cause:|at .*arbitype[\\/]dist/);
    expect(project.read("arbitype-regressions/test/parcel.test.ts.txt")).toContain("weight: 200");
  });
});

test("a failure prints once", async () => {
  const output = await shop("node20", { ...files(), "test/parcel.test.ts": failing("globals") }).fail(
    "jest parcel",
  );
  expectFailure(output, "test/parcel.test.ts");
  expect(output.match(/Error: too heavy/g), output).toHaveLength(1);
});

test("a change to a type gets through Jest's cache", async () => {
  await expectFreshRuns(shop("node20", files()), "jest");
});

test("--watch runs a test again when its types change, in band too", async () => {
  const project = shop("node20", {
    ...files({ dependencyExtractor: "arbitype/jest" }),
    ".gitignore": "node_modules",
  });
  await project.succeed(
    "git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm start",
  );
  // Jest runs only what differs from the last commit, and the edits below undo each other.
  project.edit("src/price.ts", "cents", "pence");
  await expectFreshWatch(project, "jest --watch --runInBand --no-watchman");
});

test.each([
  ["the global", "", "jest"],
  ["an import", 'import { jest } from "@jest/globals";', "jest"],
  ["a renamed import", 'import { jest as j } from "@jest/globals";', "j"],
  ["a namespace", 'import * as globals from "@jest/globals";', "globals.jest"],
])("jest.mock is hoisted through %s", async (_, header, jest) => {
  const project = shop("node20", {
    ...files(),
    "src/rate.ts": "export const rate: number = 1;",
    "test/mock.test.ts": `import { rate } from "../src/rate.js";
import { forAll, type u8 } from "arbitype";
${header}
const RATE = 7;
${jest}.unmock("arbitype").mock("../src/rate.js", () => ({ rate: RATE }));
it("sees the mock", () => forAll((x: u8) => expect(rate * x).toBe(7 * x)));`,
  });
  expect(await project.succeed("jest mock")).toContain("1 passed");
});

test.each(["babel", "v8"])("%s coverage counts the user's lines", async (coverageProvider) => {
  const project = shop("node20", {
    ...files({ coverageProvider, coverageReporters: ["lcovonly"], collectCoverageFrom: ["src/sign.ts"] }),
    "src/sign.ts": `interface Gone {
  field: 1;
}
export function sign(n: number): number {
  if (n < 0) {
    return -1;
  }
  return 1;
}`,
    "test/sign.test.ts": `import { forAll, type u8 } from "arbitype";
import { sign } from "../src/sign.js";
it("is positive", () => forAll((x: u8) => sign(x) === 1));`,
  });
  await project.succeed("jest sign");
  await project.succeed("jest sign --coverage");
  const lines = project.read("coverage/lcov.info").split("\n");
  expect(lines).toEqual(expect.arrayContaining(["SF:src/sign.ts", "DA:6,0", "DA:8,256"]));
});

test("a misspelt option is refused", async () => {
  const project = shop("node20", files({ transform: { "\\.ts$": ["arbitype/jest", { strategy: "a.ts" }] } }));
  expect(await project.fail("jest")).toContain("`strategy` is no option of the plugin");
});
