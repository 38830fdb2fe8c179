import { describe, expect, test } from "vitest";
import type { Project } from "./project.js";
import {
  expectFailure,
  expectFreshRuns,
  failing,
  markPrice,
  probe,
  raiseMinimum,
  shop,
  simplest,
  SOURCES,
  UNMARKED,
  unmarkPrice,
} from "./shop.js";

const OPTIONS = {
  target: "es2022",
  module: "nodenext",
  strict: true,
  skipLibCheck: true,
  types: [],
  rootDir: ".",
  outDir: "out",
};
const PLUGIN = { transform: "arbitype/transformer" };
const PROBE = "node out/test/probe.test.js";

function files(options: object = {}) {
  return {
    "tsconfig.json": { compilerOptions: { ...OPTIONS, plugins: [PLUGIN], ...options } },
    "test/probe.test.ts": probe("none"),
  };
}

/** The tests are a project of their own, which sees only the declarations of `src`. */
const REFERENCES = {
  "tsconfig.json": { files: [], references: [{ path: "src" }, { path: "test" }] },
  "src/tsconfig.json": { compilerOptions: { ...OPTIONS, composite: true, outDir: "../out/src" } },
  "test/tsconfig.json": {
    compilerOptions: { ...OPTIONS, incremental: true, outDir: "../out/test", plugins: [PLUGIN] },
    references: [{ path: "../src" }],
  },
  "test/probe.test.ts": probe("none"),
};

const errorsIn = (output: string) => output.match(/error TS\d+.*/g) ?? [];
const ONE_ERROR = [expect.stringMatching(UNMARKED)];
const probed = async (project: Project) => simplest(await project.succeed(PROBE));

describe.each([
  ["TypeScript 5.9 and ts-patch 3", "node20"],
  ["TypeScript 6 and ts-patch 4", "node22"],
] as const)("%s", (_, toolchain) => {
  test.each(["module", "commonjs"])("init, then npm test, in a %s package", async (type) => {
    const project = shop(toolchain, {
      ...files({ plugins: undefined, sourceMap: true }),
      "package.json": {
        type,
        scripts: { test: `tsc && ${PROBE} && node --enable-source-maps out/test/parcel.test.js` },
      },
      "test/parcel.test.ts": failing("none"),
    });
    await project.succeed("arbitype init");
    const output = await project.fail("npm test");
    expect(simplest(output)).toEqual(["1xPrice"]);
    expectFailure(output, "test/parcel.test.ts");
    expect(project.read("arbitype-regressions/test/parcel.test.ts.txt")).toContain("weight: 200");
    expect(project.read("out/src/price.js")).not.toMatch(/arbitype/);
  });

  test("--incremental follows tags, marks and literals, and reports an error once in each run", async () => {
    const project = shop(toolchain, {
      ...files({ incremental: true }),
      "src/line.ts": `${SOURCES["src/line.ts"]}export const isRare = (n: number): boolean => n === 48271;\n`,
      "test/unrelated.ts": "export const unrelated = 1;",
    });
    await expectFreshRuns(project, `tspc && ${PROBE}`);
    project.edit("src/line.ts", "48271", "16807");
    expect(await project.succeed("tspc --listEmittedFiles")).not.toContain("unrelated");
    expect(project.read("out/test/probe.test.js")).toContain("16807");
    unmarkPrice(project);
    project.edit("test/unrelated.ts", "1", "2");
    expect(errorsIn(await project.fail("tspc"))).toEqual(ONE_ERROR);
    expect(errorsIn(await project.fail("tspc"))).toEqual(ONE_ERROR);
    markPrice(project);
    expect(await project.succeed("tspc")).toBe("");
  });

  test("--build follows a referenced project", async () => {
    await expectFreshRuns(shop(toolchain, REFERENCES), `tspc --build && ${PROBE}`);
  });

  test.each(["tspc --watch", "tspc --build --watch"])("%s follows tags and marks", async (command) => {
    const project = shop(toolchain, files());
    const until = project.watch(command);
    const compiled = async () => errorsIn(await until(/Watching for file changes/));
    expect(await compiled()).toEqual([]);
    raiseMinimum(project);
    expect(await compiled()).toEqual([]);
    expect(await probed(project)).toEqual(["3xPrice"]);
    unmarkPrice(project);
    expect(await compiled()).toEqual(ONE_ERROR);
    project.edit("tsconfig.json", "{", "{ // edited");
    expect(await compiled()).toEqual(ONE_ERROR);
    markPrice(project);
    expect(await compiled()).toEqual([]);
    expect(await probed(project)).toEqual(["3xPrice"]);
  });

  test("--build --watch follows the declarations of a referenced project", async () => {
    const project = shop(toolchain, REFERENCES);
    const until = project.watch("tspc --build --watch");
    await until(/Found 0 errors/);
    raiseMinimum(project);
    await until(/Found 0 errors/);
    expect(await probed(project)).toEqual(["3xPrice"]);
  });
});

test("a plugin that is listed twice transforms once", async () => {
  const project = shop("node22", files({ plugins: [PLUGIN, PLUGIN] }));
  expect(simplest(await project.succeed(`tspc && ${PROBE}`))).toEqual(["1xPrice"]);
});

test("init explains that ts-patch cannot run on TypeScript 7", async () => {
  const project = shop("typescript7", {
    ...files({ plugins: undefined }),
    "package.json": { scripts: { test: `tsc && node --test out/test/probe.test.js` } },
  });
  expect(await project.fail("arbitype init")).toContain("ts-patch cannot patch TypeScript 7");
});

test.each(["node20", "node22"] as const)(
  "the compiler of %s has each undeclared part that we use",
  async (toolchain) => {
    const script = `const { join } = require("node:path");
const { brokenInternals } = require(join(require.resolve("arbitype/package.json"), "../dist/transformer/compiler/canary.js"));
console.log(JSON.stringify(brokenInternals(require("typescript"))));`;
    expect(await shop(toolchain, { "canary.cjs": script }).succeed("node canary.cjs")).toBe("[]\n");
  },
);
