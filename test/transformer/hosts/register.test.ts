import { expect, test, vi } from "vitest";
import { expectFreshRuns, probe, shop } from "../../hosts/shop.js";

vi.setConfig({ testTimeout: 300_000 });

const NODE = "node --import arbitype/register";

test("a change to a type gets through the cache", async () => {
  await expectFreshRuns(
    shop("checkout", { "test/probe.test.ts": probe("none") }),
    `${NODE} test/probe.test.ts`,
  );
});

test("a change to a global type, a package, `paths` or the file that an import means gets through the cache", async () => {
  const paths = (target: string) => ({
    "tsconfig.json": { compilerOptions: { paths: { alias: [target] } } },
  });
  const project = shop("checkout", {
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

test("a warm run loads no compiler, and a changed tsconfig is seen", async () => {
  const project = shop("checkout", {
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
  expect(await shop("checkout", files).fail(`${NODE} main.mts`)).toContain(message);
});

test("with no package type, top-level await makes an ES module", async () => {
  const project = shop("checkout", {
    "package.json": {},
    "main.ts": "const n: number = await 1;\nconsole.log(n);",
  });
  expect(await project.succeed(`${NODE} main.ts`)).toBe("1\n");
});
