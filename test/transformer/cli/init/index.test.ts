import path from "node:path";
import { expect, test } from "vitest";
import { cli, filesIn, folderWith, initRefusal, manifest } from "../sandbox.js";

const uses = (...names: string[]) => ({
  devDependencies: Object.fromEntries(names.map((name) => [name, "*"])),
});

test.each([
  ["Vitest", { test: "tsc && vitest run" }, {}],
  ["Vitest", { test: "npm run unit", unit: "cross-env CI=1 npx vitest" }, uses("jest")],
  ["Vitest", {}, uses("vitest")],
  ["Jest", { test: "node --experimental-vm-modules node_modules/jest/bin/jest.js" }, {}],
  ["Jest", { test: "tsc && jest" }, { jest: { preset: "ts-jest" } }],
  ["AVA", { test: "ava" }, {}],
  ["Bun", { test: "bun test" }, {}],
  ["Mocha", { test: "c8 --all mocha" }, {}],
  ["Jest and Mocha", { test: "jest", "test:e2e": "mocha" }, {}],
  ["node:test", { test: "tsx --test", build: "tsc" }, {}],
  ["node:test", { test: "tsc --noEmit && node --test" }, {}],
  ["node:test", { test: 'echo "Error: no test specified" && exit 1' }, {}],
  ["tspc", { pretest: "npm run build", build: "tsc", test: "mocha dist" }, {}],
  ["tspc", { build: "tsc", test: "node --test dist/" }, {}],
  ["tspc", { test: "tsc && ava" }, {}],
  ["tspc", { build: "tsc" }, uses("ts-patch")],
])("finds %s in %o", async (title, scripts, rest) => {
  const cwd = folderWith({ "package.json": manifest(scripts, rest), "tsconfig.json": "{}" });
  expect((await cli(["init"], { cwd })).stdout.split("\n").at(-2)).toBe(`${title}: set up.`);
});

test("a dry run from a subfolder prints the changed lines and what to install", async () => {
  const root = folderWith({
    "package.json": manifest({ test: "tsx --test a.ts" }, { arbitype: { edition: 2 } }),
    "pnpm-lock.yaml": "",
    "src/a": "",
  });
  expect(await cli(["init", "--dry-run"], { cwd: path.join(root, "src") })).toEqual({
    code: 0,
    stdout: `Would change package.json
      "scripts": {
  -     "test": "tsx --test a.ts"
  +     "test": "tsx --require arbitype/rewrite --test a.ts"
      },

node:test: dry run. Nothing was changed.
`,
    stderr: "note: arbitype is not installed. Run `pnpm add -D arbitype` before you test.\n",
  });
});

test.each([
  [{}, "There is no package.json in"],
  [{ "package.json": "{" }, "Cannot read package.json"],
  [{ "package.json": "null" }, "Cannot read package.json: it is not an object"],
  [{ "package.json": manifest({ test: "tape" }) }, "Found no supported test runner in `tape`"],
  [{ "package.json": manifest({ test: "vitest -c gone.ts" }) }, "gone.ts, which does not exist"],
  [{ "package.json": manifest({ test: "tsc" }), "tsconfig.json": "{\n[" }, "a syntax error on line 2"],
])("refuses %o", async (files, message) => {
  expect(await initRefusal(files)).toContain(message);
});

test("a file that is not UTF-8 stops every write", async () => {
  const latin1 = Buffer.from("// caf\xe9\n{}", "latin1");
  const cwd = folderWith({ "package.json": manifest({ test: "tsc" }), "tsconfig.json": latin1 });
  const before = filesIn(cwd);
  expect((await cli(["init"], { cwd })).stderr).toContain("tsconfig.json is not UTF-8. Nothing was changed.");
  expect(filesIn(cwd)).toEqual(before);
});

test.each([
  ["7.0.2", "3.3.0", "22.15.0", "ts-patch cannot patch TypeScript 7.0.2"],
  ["6.0.3", "4.0.1", "22.14.0", "ts-patch 4.0.1 needs Node 22.15 and TypeScript 6, and this is Node 22.14.0"],
  ["5.9.3", "4.0.1", "24.0.0", "and this is TypeScript 5.9.3"],
])("explains TypeScript %s with ts-patch %s on Node %s", async (typescript, patch, node, message) => {
  const files = {
    "package.json": manifest({ test: "tsc && node --test" }),
    "node_modules/typescript/package.json": JSON.stringify({ version: typescript }),
    "node_modules/ts-patch/package.json": JSON.stringify({ version: patch }),
  };
  expect(await initRefusal(files, node)).toContain(message);
});

test.each([
  ["vitest", "^5.0.0", "Vitest 5.0.0 needs Node 22, and this is Node 20.19.0."],
  ["jest", "~28.1.0", "jest 28.1.0 is older than arbitype supports: use 29.0 or later."],
])("warns of %s %s", async (name, range, message) => {
  const cwd = folderWith({
    "package.json": manifest({ test: name }, { devDependencies: { [name]: range } }),
  });
  expect(await cli(["init"], { cwd })).toMatchObject({ code: 0, stderr: expect.stringContaining(message) });
});

test.each([
  ["no property yet gets edition 2", "", { edition: 2 }, ""],
  [
    "a property is told how to move",
    'import { forAll } from "arbitype";',
    undefined,
    '"arbitype": { "edition": 2 }',
  ],
])("a project with %s", async (_, source, key, note) => {
  const cwd = folderWith({ "package.json": manifest({ test: "vitest" }), "a.test.ts": source });
  expect((await cli(["init"], { cwd })).stderr).toContain(note);
  expect(JSON.parse(filesIn(cwd)["package.json"]).arbitype).toEqual(key);
});
