import { expect, test } from "vitest";
import { initChanges, initRefusal, manifest } from "../../sandbox.js";

const plugin = '{ "transform": "arbitype/transformer" }';
const base = { "package.json": manifest({ test: "tspc && node --test" }) };

test.each([
  ["{}", `{\n  "compilerOptions": {\n    "plugins": [${plugin}]\n  }\n}`],
  [
    '\uFEFF{\r\n\t"compilerOptions": {\r\n\t\t"strict": true /* why */\r\n\t\t// "a": 1\r\n\t},\r\n}',
    `\uFEFF{\r\n\t"compilerOptions": {\r\n\t\t"strict": true, /* why */\r\n\t\t"plugins": [${plugin}]\r\n\t\t// "a": 1\r\n\t},\r\n}`,
  ],
  [
    '{ "compilerOptions": { "plugins": [{ "name": "a" }] } }',
    `{ "compilerOptions": { "plugins": [${plugin}, { "name": "a" }] } }`,
  ],
  [
    '{ "extends": "./base.json", "compilerOptions": { "strict": true } }',
    `{ "extends": "./base.json", "compilerOptions": { "strict": true, "plugins": [${plugin}, { "name": "b" }] } }`,
  ],
])("edits %j", async (before, after) => {
  const files = {
    ...base,
    "tsconfig.json": before,
    "base.json": '{"compilerOptions":{"plugins":[{"name":"b"}]}}',
  };
  expect(await initChanges(files)).toEqual({ "tsconfig.json": after });
});

test("swaps tsc only where it emits, and skips a file that inherits the plugin", async () => {
  const scripts = (tsc: string) => ({
    test: `rm -rf dist&&${tsc} -p test.json && node --test dist`,
    watch: `npx ${tsc} --watch`,
    check: "tsc --noEmit && tsc -p check.json && echo tsc",
  });
  const changes = await initChanges({
    "package.json": manifest(scripts("tsc")),
    "tsconfig.json": "{}",
    "test.json": '{ "extends": "./tsconfig.json" }',
    "check.json": '{ "compilerOptions": { "noEmit": true } }',
  });
  expect(changes).toEqual({
    "package.json": manifest(scripts("tspc")),
    "tsconfig.json": expect.stringContaining(plugin),
  });
});

test("follows references from an empty root", async () => {
  const changes = await initChanges({
    "package.json": manifest({ test: "tspc -b && node --test" }),
    "tsconfig.json": '{ "files": [], "references": [{ "path": "a" }, { "path": "b.json" }] }',
    "a/tsconfig.json": "{}",
    "b.json": "{}",
  });
  expect(Object.keys(changes).sort()).toEqual(["a/tsconfig.json", "b.json"]);
});

test("creates a missing tsconfig.json", async () => {
  expect(JSON.parse((await initChanges(base))["tsconfig.json"]).compilerOptions.plugins).toEqual([
    JSON.parse(plugin),
  ]);
});

test("refuses a script that bypasses tsconfig.json", async () => {
  expect(await initRefusal({ "package.json": manifest({ test: "tsc a.ts && node a.js" }) })).toContain(
    "The test script names its files",
  );
});
