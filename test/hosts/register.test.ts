import { describe, expect, test } from "vitest";
import { expectFailure, expectFreshWatch, failing, probe, raiseMinimum, shop, simplest } from "./shop.js";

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

test("mocha --watch runs a test again when its types change", async () => {
  const project = shop("node22", { "package.json": {}, "test/probe.test.ts": probe("globals") });
  await expectFreshWatch(project, "mocha -n import=arbitype/register --extension ts --watch");
});
