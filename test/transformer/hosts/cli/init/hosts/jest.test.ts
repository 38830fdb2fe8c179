import { expect, test } from "vitest";
import { initChanges, initRefusal, manifest } from "../../sandbox.js";

const base = { "package.json": manifest({ test: "jest" }) };
const ours = String.raw`"^.+\\.[cm]?tsx?$": "arbitype/jest"`;
const transform = { "^.+\\.[cm]?tsx?$": "arbitype/jest", "^.+\\.jsx?$": "babel-jest" };
const moduleNameMapper = { "^(\\.{1,2}/.*)\\.js$": "$1" };

test.each([
  [
    'module.exports = {\n  preset: "ts-jest",\n  bail: 1, // why\n};',
    `module.exports = {\n  bail: 1, // why\n  transform: {\n    ${ours},\n  },\n};`,
  ],
  [
    'export default { transform: { "\\\\.tsx?$": ["ts-jest", {}], "\\\\.svg$": "svg" } };',
    `export default { transform: { ${ours}, "\\\\.svg$": "svg" } };`,
  ],
  [
    "module.exports = {\n  transform: {\n    ...tsJest,\n  },\n};",
    `module.exports = {\n  transform: {\n    ${ours},\n    ...tsJest,\n  },\n};`,
  ],
  [
    'export default { projects: [{ transform: { "js$": "a" } }] };',
    `export default { projects: [{ transform: { ${ours}, "js$": "a" } }] };`,
  ],
])("edits %j", async (before, after) => {
  expect(await initChanges({ ...base, "jest.config.js": before })).toEqual({ "jest.config.js": after });
});

test("sets up an ES module project", async () => {
  const changes = await initChanges({ "package.json": manifest({ test: "jest --ci" }, { type: "module" }) });
  expect(JSON.parse(changes["package.json"]).scripts.test).toBe(
    "node --experimental-vm-modules node_modules/jest/bin/jest.js --ci",
  );
  expect(JSON.parse(changes["jest.config.json"])).toEqual({
    transform,
    extensionsToTreatAsEsm: [".ts", ".tsx", ".mts"],
    moduleNameMapper,
  });
});

test.each([
  ['import "./b";', { bail: 1, transform }],
  ['import { b } from "./b.js";', { bail: 1, transform, moduleNameMapper }],
])("edits package.json for a source with %s", async (source, jest) => {
  const files = { "package.json": manifest({ test: "jest" }, { jest: { bail: 1 } }), "src/a.ts": source };
  expect(JSON.parse((await initChanges(files))["package.json"]).jest).toEqual(jest);
});

test.each([
  "module.exports = { ...createDefaultPreset() };",
  "module.exports = { transform: shared.transform };",
  'module.exports = { projects: ["packages/*"] };',
])("leaves %j to the user", async (config) => {
  expect(await initRefusal({ ...base, "jest.config.js": config })).toContain(`    transform: { ${ours} },`);
});
