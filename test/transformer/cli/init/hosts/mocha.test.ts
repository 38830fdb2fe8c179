import { expect, test } from "vitest";
import { initChanges, initRefusal, manifest } from "../../sandbox.js";

const base = { "package.json": manifest({ test: "mocha" }) };
const settings = {
  "node-option": ["import=arbitype/register"],
  extension: ["js", "cjs", "mjs", "ts", "cts", "mts"],
};

test.each([
  ["mocha -r ts-node/register 'test/**/*.ts'", "mocha 'test/**/*.ts'"],
  ["mocha --node-option import=tsx --exit", "mocha --exit"],
  ["ts-mocha -p tsconfig.json test/*.ts", "mocha test/*.ts"],
])("rewrites %s", async (before, after) => {
  const changes = await initChanges({ "package.json": manifest({ test: before }) });
  expect(changes["package.json"]).toBe(manifest({ test: after }));
  expect(JSON.parse(changes[".mocharc.json"])).toEqual(settings);
});

test.each([
  [
    '{\n  "extension": "ts",\n  "require": "tsx"\n}',
    '{\n  "extension": "ts",\n  "node-option": ["import=arbitype/register"]\n}',
  ],
  [
    '{ "require": ["ts-node/register", "./setup.js"], "extension": ["js"] }',
    '{ "require": ["./setup.js"], "extension": ["js", "ts", "cts", "mts"], "node-option": ["import=arbitype/register"] }',
  ],
  [
    '{ "import": "tsx", "expose-gc": true, "extension": "ts" }',
    '{ "expose-gc": true, "extension": "ts", "import": ["arbitype/register"] }',
  ],
])("edits %j", async (before, after) => {
  expect(await initChanges({ ...base, ".mocharc.json": before })).toEqual({ ".mocharc.json": after });
});

test.each([
  ["require: ts-node/register\nexit: true\n", "exit: true\n"],
  ["require:\n  - 'tsx'\n# why\nexit: true\n", "# why\nexit: true\n"],
  ["require:\r\n  - tsx\r\n  - ./setup.js\r\n", "require:\r\n  - ./setup.js\r\n"],
])("takes the loader out of YAML %j", async (before, after) => {
  const changes = await initChanges({ ...base, ".mocharc.yml": before });
  expect([changes[".mocharc.yml"], JSON.parse(changes["package.json"]).mocha]).toEqual([after, settings]);
});

test("leaves a YAML line with more than the loader to the user", async () => {
  expect(await initRefusal({ ...base, ".mocharc.yml": "require: [tsx, ./a.js]" })).toContain(
    "Take it out of:\n\n    require: [tsx, ./a.js]",
  );
});

test("does not leave a YAML file empty", async () => {
  expect(await initChanges({ ...base, ".mocharc.yml": "# why\nrequire: tsx" })).toEqual({
    ".mocharc.yml":
      "# why\nnode-option: [import=arbitype/register]\nextension: [js, cjs, mjs, ts, cts, mts]\n",
  });
});
