import { expect, test } from "vitest";
import { initChanges, manifest } from "../../sandbox.js";

const node = "node --import arbitype/register";
const tests = { "test/a.test.ts": "", "test/deep/b.test.ts": "", "test/setup.ts": "", "dist/a.test.js": "" };

test.each([
  ["20", "node --test", `${node} --test test/*.test.ts test/*/*.test.ts`],
  ["22", "node --test", `${node} --test "test/**/*.test.ts"`],
  [
    "22",
    "node --test --test-reporter tap > log",
    `${node} --test --test-reporter tap "test/**/*.test.ts" > log`,
  ],
  ["20", "node --test test/", `${node} --test test/*.test.ts test/deep/*.test.ts`],
  [
    "20",
    "npx tsx --tsconfig t.json --test a.ts",
    "npx tsx --require arbitype/rewrite --tsconfig t.json --test a.ts",
  ],
  [
    "20",
    "c8 node --import=tsx --import ./setup.js --test a.ts",
    "c8 node --import=arbitype/rewrite --import=tsx --import ./setup.js --test a.ts",
  ],
  [
    "20",
    "node --loader ts-node/esm -r tsx-extra --test a.ts",
    "node --loader arbitype/loader --loader ts-node/esm -r tsx-extra --test a.ts",
  ],
  [
    "20",
    "cross-env NODE_OPTIONS='--import tsx' node --test a.ts",
    "cross-env NODE_OPTIONS='--import arbitype/rewrite --import tsx' node --test a.ts",
  ],
  [
    "20",
    "NODE_OPTIONS=--import=tsx node --test a.ts",
    'NODE_OPTIONS="--import=arbitype/rewrite --import=tsx" node --test a.ts',
  ],
  [
    "20",
    "node --import ./own-loader.js --test a.ts",
    "node --require arbitype/rewrite --import ./own-loader.js --test a.ts",
  ],
  [
    "20",
    "tsx scripts/seed.ts && ts-node test/a.test.ts",
    "tsx scripts/seed.ts && ts-node --require arbitype/rewrite test/a.test.ts",
  ],
  ["24", "node --test", "node --require arbitype/rewrite --test"],
])("on Node %s, rewrites %s", async (major, before, after) => {
  const files = { ...tests, "package.json": manifest({ test: before, start: "tsx main.ts" }) };
  expect(await initChanges(files, { node: `${major}.${major === "22" ? 12 : 19}.0` })).toEqual({
    "package.json": manifest({ test: after, start: "tsx main.ts" }),
  });
});

test.each([
  [{}, "test/*.test.ts"],
  [{ "a.test.ts": "", "test/old.js": "" }, "*.test.ts test/*.js"],
  [{ "test/a.ts": "", "test/a.d.ts": "" }, "test/*.ts"],
  [{ "my tests/a.spec.mts": "" }, "my\\ tests/*.spec.mts"],
])("adds a test script for %o", async (files, patterns) => {
  expect(await initChanges({ ...files, "package.json": "{}\n" })).toEqual({
    "package.json": manifest({ test: `${node} --test ${patterns}` }),
  });
});

test("--host leaves another runner's script alone", async () => {
  expect(
    await initChanges({ "package.json": manifest({ test: "ava" }) }, { args: ["--host", "node"] }),
  ).toEqual({
    "package.json": manifest({ test: "ava", "test:properties": `${node} --test test/*.test.ts` }),
  });
});
