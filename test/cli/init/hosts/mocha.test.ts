import { expect, test } from "vitest";
import { initChanges, manifest } from "../../sandbox.js";

const base = { "package.json": manifest({ test: "mocha" }) };
const settings = {
  "node-option": ["import=arbitype/register"],
  extension: ["js", "cjs", "mjs", "ts", "cts", "mts"],
};

test.each([
  [
    "mocha -r ts-node/register 'test/**/*.ts'",
    "mocha -r arbitype/rewrite -r ts-node/register 'test/**/*.ts'",
  ],
  [
    "mocha --node-option import=tsx --exit",
    "mocha --node-option import=arbitype/rewrite --node-option import=tsx --exit",
  ],
  ["ts-mocha -p tsconfig.json test/*.ts", "ts-mocha --require arbitype/rewrite -p tsconfig.json test/*.ts"],
])("keeps the loader of %s", async (before, after) => {
  expect(await initChanges({ "package.json": manifest({ test: before }) })).toEqual({
    "package.json": manifest({ test: after }),
  });
});

test.each([
  [".mocharc.json", '{ "require": "tsx" }', '{ "require": ["arbitype/rewrite", "tsx"] }'],
  [
    ".mocharc.json",
    '{ "require": ["ts-node/register", "./setup.js"], "loader": "ts-node/esm" }',
    '{ "require": ["arbitype/rewrite", "ts-node/register", "./setup.js"], "loader": ["arbitype/loader", "ts-node/esm"] }',
  ],
  [
    ".mocharc.json",
    '{ "node-option": ["import=tsx"] }',
    '{ "node-option": ["import=arbitype/rewrite", "import=tsx"] }',
  ],
  [
    ".mocharc.yml",
    "require: ts-node/register # tsx\nexit: true\n",
    "require: [arbitype/rewrite, ts-node/register] # tsx\nexit: true\n",
  ],
  [".mocharc.yml", "require: [tsx, ./a.js]", "require: [arbitype/rewrite, tsx, ./a.js]"],
  [
    ".mocharc.yml",
    "require:\r\n  - 'tsx'\r\n  - ./setup.js\r\n",
    "require:\r\n  - arbitype/rewrite\r\n  - 'tsx'\r\n  - ./setup.js\r\n",
  ],
])("keeps the loader in %s: %j", async (file, before, after) => {
  expect(await initChanges({ ...base, [file]: before })).toEqual({ [file]: after });
});

test("with no loader, arbitype compiles", async () => {
  expect(JSON.parse((await initChanges(base))[".mocharc.json"])).toEqual(settings);
  expect(
    JSON.parse((await initChanges({ ...base, ".mocharc.yml": "exit: true\n" }))["package.json"]).mocha,
  ).toEqual(settings);
  expect(await initChanges({ ...base, ".mocharc.json": '{ "expose-gc": true, "extension": "ts" }' })).toEqual(
    {
      ".mocharc.json": '{ "expose-gc": true, "extension": "ts", "import": ["arbitype/register"] }',
    },
  );
});

test("a project that has Mocha and no script gets one", async () => {
  const changes = await initChanges({ "package.json": manifest({}, { devDependencies: { mocha: "11" } }) });
  expect(JSON.parse(changes["package.json"]).scripts).toEqual({ test: "mocha" });
});
