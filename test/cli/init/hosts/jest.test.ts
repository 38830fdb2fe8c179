import { expect, test } from "vitest";
import { initChanges, initRefusal, manifest } from "../../sandbox.js";

const base = { "package.json": manifest({ test: "jest" }) };
const ours = String.raw`"^.+\\.[cm]?tsx?$": "arbitype/jest"`;
const transform = { "^.+\\.[cm]?tsx?$": "arbitype/jest", "^.+\\.jsx?$": "babel-jest" };
const dependencyExtractor = "arbitype/jest";
const extractor = `dependencyExtractor: "${dependencyExtractor}"`;
const moduleNameMapper = { "^(\\.{1,2}/.*)\\.js$": "$1" };

const joining = (pattern: string) => `${JSON.stringify(pattern)}: ["arbitype/jest", { compile: false }]`;
const [narrow, wide] = [joining("\\.[cm]?tsx?$"), joining("\\.[cm]?[jt]sx?$")];

test.each([
  [
    'module.exports = {\n  preset: "ts-jest",\n  bail: 1, // why\n};',
    `module.exports = {\n  preset: "ts-jest",\n  bail: 1, // why\n  transform: {\n    ${wide},\n  },\n  ${extractor},\n};`,
  ],
  [
    'export default { transform: { "\\\\.tsx?$": ["ts-jest", { diagnostics: false }], "\\\\.svg$": "svg" } };',
    `export default { transform: { ${narrow}, "\\\\.tsx?$": ["ts-jest", { diagnostics: false }], "\\\\.svg$": "svg" }, ${extractor} };`,
  ],
  [
    'export default { transform: { "\\\\.[cm]?tsx?$": "@swc/jest" } };',
    `export default { transform: { ${joining("(?:\\.[cm]?tsx?$)")}, "\\\\.[cm]?tsx?$": "@swc/jest" }, ${extractor} };`,
  ],
  [
    'module.exports = { ...require("ts-jest").createDefaultPreset() };',
    'module.exports = require("arbitype/jest").withArbitype({ ...require("ts-jest").createDefaultPreset() });',
  ],
  [
    'import nextJest from "next/jest.js";\nexport default nextJest()({});',
    'import nextJest from "next/jest.js";\nimport { withArbitype } from "arbitype/jest";\nexport default withArbitype(nextJest()({}));',
  ],
])("keeps the compiler of %j", async (before, after) => {
  expect(await initChanges({ ...base, "jest.config.js": before })).toEqual({ "jest.config.js": after });
});

test.each([
  [
    'export default { projects: [{ transform: { "js$": "a" } }] };',
    `export default { projects: [{ transform: { ${ours}, "js$": "a" }, ${extractor} }] };`,
  ],
  [
    "export default { ...base, transform: { css: 1 } };",
    `export default { ...base, transform: { ${ours}, css: 1 } };`,
  ],
  [
    'export default { transform: { css: 1 }, dependencyExtractor: "./own.js" };',
    `export default { transform: { ${ours}, css: 1 }, dependencyExtractor: "./own.js" };`,
  ],
])("adds a compiler to %j", async (before, after) => {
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
    dependencyExtractor,
  });
});

test.each([
  ['import "./b";', { bail: 1, transform, dependencyExtractor }],
  ['import { b } from "./b.js";', { bail: 1, transform, moduleNameMapper, dependencyExtractor }],
])("edits package.json for a source with %s", async (source, jest) => {
  const files = { "package.json": manifest({ test: "jest" }, { jest: { bail: 1 } }), "src/a.ts": source };
  expect(JSON.parse((await initChanges(files))["package.json"]).jest).toEqual(jest);
});

test.each([
  "module.exports = { ...createDefaultPreset() };",
  "module.exports = { transform: shared.transform };",
  "module.exports = { projects: found() };",
])("leaves %j to the user", async (config) => {
  expect(await initRefusal({ ...base, "jest.config.js": config })).toContain(`    transform: { ${ours} },`);
});

const member = 'export default { preset: "ts-jest" };';

test.each([
  ['module.exports = { projects: ["<rootDir>/apps/*"] };', {}],
  ['module.exports = { projects: ["apps/*/jest.config.ts", "apps/b"] };', {}],
  ['module.exports = withArbitype({ rootDir: "apps", projects: ["<rootDir>/a", "<rootDir>/b"] });', {}],
])("each of the projects of %j gets the transform in its own file", async (config) => {
  const changes = await initChanges({
    ...base,
    "jest.config.js": config,
    "apps/a/jest.config.ts": member,
    "apps/b/package.json": '{ "jest": { "preset": "ts-jest" } }',
  });
  expect(Object.keys(changes).sort()).toEqual(["apps/a/jest.config.ts", "apps/b/package.json"]);
  for (const text of Object.values(changes))
    expect(text).toMatch(/"arbitype\/jest",\s*\{ "?compile"?: false/);
});

test.each([
  { "jest.config.ts": "export default async () => ({ projects: await getJestProjectsAsync() });" },
  {},
])("each project of Nx gets the transform, with %j at the root", async (root) => {
  const changes = await initChanges({
    "package.json": manifest({ test: "nx run-many -t test" }),
    "nx.json": "{}",
    "apps/a/project.json": "{}",
    "apps/a/jest.config.ts": member,
    "apps/a/fixture/jest.config.ts": member,
    ...root,
  });
  expect(Object.keys(changes)).toEqual(["apps/a/jest.config.ts"]);
});

test("projects that match nothing are refused", async () => {
  const files = { ...base, "jest.config.js": 'module.exports = { projects: ["packages/*"] };' };
  expect(await initRefusal(files)).toContain("match no folder");
});
