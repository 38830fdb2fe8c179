import { describe, expect, test } from "vitest";
import {
  expectFailure,
  expectFreshRuns,
  expectFreshWatch,
  failing,
  probe,
  raiseMinimum,
  shop,
  simplest,
} from "./shop.js";

const NODE = "node --import arbitype/register";

describe.each([
  ["Node 20", "node20"],
  ["Node 22", "node22"],
  ["Node 26", "typescript7"],
] as const)("%s", (_, toolchain) => {
  describe.each(["module", "commonjs"])("in a %s package", (type) => {
    test.each([
      ["node --test", "node"],
      ["mocha", "globals"],
    ] as const)("init, then npm test, with %s", async (script, header) => {
      const project = shop(toolchain, {
        "package.json": { type, scripts: { test: script } },
        "test/probe.test.ts": probe(header),
        "test/parcel.test.ts": failing(header),
      });
      await project.succeed("arbitype init");
      const output = await project.fail("npm test");
      expect(simplest(output), output).toEqual(["1xPrice"]);
      expectFailure(output, "test/parcel.test.ts");
      expect(output).not.toContain("Warning");
      expect(project.read("arbitype-regressions/test/parcel.test.ts.txt")).toContain("weight: 200");
    });

    test("imports resolve as TypeScript resolves them", async () => {
      const named = (name: string) => `export const name: string = "${name}";`;
      const specifiers = [
        "./a.js",
        "./b",
        "./c.ts",
        "./d",
        "@lib/e",
        "exact",
        "#f",
        "./g.mjs",
        "./h.cjs",
        "./i.js",
      ];
      const project = shop(toolchain, {
        "package.json": { type, imports: { "#f": "./lib/f.js" } },
        "tsconfig.json": {
          compilerOptions: {
            jsx: "react",
            jsxFactory: "h",
            paths: { "@lib/*": ["./none/*", "./lib/*"], exact: ["./lib/exact.ts"] },
          },
        },
        "a.ts": named("a"),
        "a.js": "throw new Error('stale output');",
        "b.ts": "enum Names { B = 'b' } export const name = Names.B;",
        "c.ts": named("c"),
        "d/index.ts": named("d"),
        "lib/e.ts": named("e"),
        "lib/exact.ts": named("exact"),
        "lib/f.ts": named("f"),
        "g.mts": 'export { name } from "./lib/g";',
        "lib/g.ts": named("g"),
        "h.cts": 'import data = require("./h.json"); export const name: string = require.cache && data.name;',
        "h.json": { name: "h" },
        "i.tsx": "const h = (tag: string) => tag; export const name = <i />;",
        "main.ts": `${specifiers.map((specifier, at) => `import { name as n${at} } from "${specifier}";`).join("\n")}
import("./a.js").then(({ name }) => console.log(${specifiers.map((_, at) => `n${at}`).join()}, name));`,
      });
      expect(await project.succeed(`${NODE} main.ts`)).toBe("a b c d e exact f g h i a\n");
    });
  });

  test("it also loads with --require", async () => {
    const project = shop(toolchain, { "test/probe.test.ts": probe("none") });
    expect(await project.succeed("node --require arbitype/register test/probe.test.ts")).toBe(
      "simplest: 1xPrice\n",
    );
  });

  test("--watch runs a test again when its types change", async () => {
    const project = shop(toolchain, { "test/probe.test.ts": probe("none") });
    const until = project.watch(`${NODE} --watch test/probe.test.ts`);
    await until(/simplest: 1x[^]*Completed/);
    raiseMinimum(project);
    expect(simplest(await until(/simplest: /))).toEqual(["3xPrice"]);
  });
});

test("a change to a type gets through the cache", async () => {
  await expectFreshRuns(
    shop("node20", { "test/probe.test.ts": probe("none") }),
    `${NODE} test/probe.test.ts`,
  );
});

test("a change to a global type, a package, `paths` or the file that an import means gets through the cache", async () => {
  const paths = (target: string) => ({
    "tsconfig.json": { compilerOptions: { paths: { alias: [target] } } },
  });
  const project = shop("node20", {
    ...paths("./one.ts"),
    "globals.d.ts": "type Ambient = 1;",
    "node_modules/kinds/index.d.ts": 'export type { Installed } from "./inner";',
    "node_modules/kinds/inner.d.ts": "export type Installed = 1;",
    "one.ts": "export type Aliased = 1;",
    "two.ts": "export type Aliased = 2;",
    "near/index.ts": "export type Near = 1;",
    "main.ts": `import { any } from "arbitype";
import type { Installed } from "kinds";
import type { Aliased } from "alias";
import type { Near } from "./near";
console.log(any<[Ambient, Installed, Aliased, Near]>().sample(1).join());`,
  });
  const steps = [
    [{}, "1,1,1,1"],
    [{ "globals.d.ts": "type Ambient = 2;" }, "2,1,1,1"],
    [{ "node_modules/kinds/inner.d.ts": "export type Installed = 2;" }, "2,2,1,1"],
    [paths("./two.ts"), "2,2,2,1"],
    [{ "near.ts": "export type Near = 2;" }, "2,2,2,2"],
  ] as const;
  for (const [files, values] of steps) {
    project.write(files);
    expect(await project.succeed(`${NODE} main.ts`)).toBe(`${values}\n`);
  }
});

test("mocha --watch runs a test again when its types change", async () => {
  const project = shop("node22", { "package.json": {}, "test/probe.test.ts": probe("globals") });
  await expectFreshWatch(project, "mocha -n import=arbitype/register --extension ts --watch");
});

test("a warm run loads no compiler, and a changed tsconfig is seen", async () => {
  const project = shop("node20", {
    "package.json": {},
    "base.json": { compilerOptions: { useDefineForClassFields: true } },
    "tsconfig.json": { extends: "./base.json" },
    "test/probe.test.ts": `${probe("none")}class Fields { field?: number }
console.log(Object.keys(new Fields()).length, hasReadCompiler);`,
    "main.cjs": `const fs = require("node:fs"), { readFileSync } = fs;
globalThis.hasReadCompiler = false;
fs.readFileSync = (...args) => ((hasReadCompiler ||= String(args[0]).endsWith("typescript.js")), readFileSync(...args));
require("./test/probe.test.ts");`,
  });
  expect(await project.succeed(`${NODE} main.cjs`)).toBe("simplest: 1xPrice\n1 true\n");
  expect(await project.succeed(`${NODE} main.cjs`)).toBe("simplest: 1xPrice\n1 false\n");
  project.edit("base.json", "true", "false");
  expect(await project.succeed(`${NODE} main.cjs`)).toBe("simplest: 1xPrice\n0 true\n");
});

test.each([
  ["a syntax error", { "main.mts": "export {};\nconst x: = 1;" }, "main.mts:2:10 - error: Type expected."],
  ["a broken tsconfig", { "main.mts": "", "tsconfig.json": '{\n"extends" 1 }' }, "tsconfig.json:2 - error:"],
  ["a missing import", { "main.mts": 'import "./absent.js";' }, "absent.js' imported from"],
])("%s is reported with its place", async (_, files, message) => {
  expect(await shop("node20", files).fail(`${NODE} main.mts`)).toContain(message);
});

test("with no package type, top-level await makes an ES module", async () => {
  const project = shop("node20", {
    "package.json": {},
    "main.ts": "const n: number = await 1;\nconsole.log(n);",
  });
  expect(await project.succeed(`${NODE} main.ts`)).toBe("1\n");
});
