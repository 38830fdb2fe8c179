import { expect, test } from "vitest";
import { initChanges, initRefusal, manifest } from "../../sandbox.js";

const base = { "package.json": manifest({ test: "vitest run" }) };
const added = 'import arbitype from "arbitype/vite";\n';
const head = 'import { defineConfig } from "vitest/config";\n';

// What `init` adds stands between « and ».
test.each([
  "export default { plugins: [«arbitype()»] };",
  "export default defineConfig({«\n  plugins: [arbitype()],\n»});",
  "export default defineConfig({\n\ttest: {}«,» // why«\n\tplugins: [arbitype()]»\n});",
  "export default {\n  plugins: [ // why«\n    arbitype(),»\n    react(),\n  ],\n} satisfies Config;",
  "export default defineConfig(({ mode }) => ({ mode«, plugins: [arbitype()]» }));",
  "export default function () { if (ci) return { a«, plugins: [arbitype()]» }; return { plugins: [«arbitype()»] }; }",
  "export default mergeConfig(base, defineConfig({ test: {}«, plugins: [arbitype()]» }));",
  "const plugins = [«arbitype(), »a()];\nconst config = { plugins };\nexport default config;",
  "export default { plugins: «[arbitype(), »load()«]» };",
  "export default { ...base, plugins: [«arbitype(), »...base.plugins] };",
  "export default { test: { projects: [{ extends: true }, { test: {}«, plugins: [arbitype()]» }] }«, plugins: [arbitype()]» };",
])("edits %j", async (marked) => {
  expect(await initChanges({ ...base, "vite.config.ts": head + marked.replace(/«[^»]*»/g, "") })).toEqual({
    "vite.config.ts": head + added + marked.replace(/[«»]/g, ""),
  });
});

test.each([
  [
    "\uFEFFimport a from 'a' // why\r\nexport default {\r\n    a,\r\n}\r\n",
    "\uFEFFimport a from 'a' // why\r\nimport arbitype from 'arbitype/vite'\r\nexport default {\r\n    a,\r\n    plugins: [arbitype()],\r\n}\r\n",
  ],
  [
    "// @ts-check\n/** @type {Config} */\nmodule.exports = { a };",
    '// @ts-check\nconst arbitype = require("arbitype/vite").default;\n\n/** @type {Config} */\nmodule.exports = { a, plugins: [arbitype()] };',
  ],
  [
    'import types from "arbitype/vite";\nexport default { plugins: [] };',
    'import types from "arbitype/vite";\nexport default { plugins: [types()] };',
  ],
  [
    "const arbitype = 1;\nexport default { plugins: [] };",
    'import arbitypePlugin from "arbitype/vite";\n\nconst arbitype = 1;\nexport default { plugins: [arbitypePlugin()] };',
  ],
])("follows the manner of %j", async (before, after) => {
  expect(await initChanges({ ...base, "vitest.config.js": before })).toEqual({ "vitest.config.js": after });
});

test("reaches the projects of a workspace file that is a configuration", async () => {
  const changes = await initChanges({
    ...base,
    "vitest.workspace.js": 'export default { test: { projects: ["./one/vitest.config.ts"] } };',
    "one/vitest.config.ts": "export default {};",
  });
  expect(changes["one/vitest.config.ts"]).toContain("arbitype()");
});

test("each package among the projects gets the edition", async () => {
  const changes = await initChanges({
    ...base,
    "vitest.config.ts": 'export default { test: { projects: ["packages/*"] } };',
    "packages/a/package.json": '{ "name": "a" }',
  });
  expect(JSON.parse(changes["packages/a/package.json"]).arbitype).toEqual({ edition: 2 });
});

test("reaches each project of a workspace", async () => {
  const changes = await initChanges({
    ...base,
    "vitest.config.ts": 'export default { test: { projects: ["packages/*", "!packages/c"] } };',
    "packages/a/vite.config.ts": "export default {};",
    "packages/b/package.json": "{}",
    "packages/c/package.json": "{}",
    "packages/README.md": "",
  });
  expect(Object.keys(changes).sort()).toEqual([
    "packages/a/vite.config.ts",
    "packages/b/vitest.config.mts",
    "vitest.config.ts",
  ]);
  expect(changes["packages/b/vitest.config.mts"]).toBe(
    `${added}${head}\nexport default defineConfig({\n  plugins: [arbitype()],\n});\n`,
  );
});

test.each([
  ["export default build();", "its configuration is not an object written out in the file"],
  ["export default { ...base };", "`...base` may also set `plugins`"],
  ["const c = {};\nc.plugins = [];\nexport default c;", "`plugins` is assigned elsewhere in the file"],
  ["export default { test: { projects: list() } };", "its list of projects is not written out in the file"],
])("leaves %j to the user, and accepts the result", async (config, reason) => {
  expect(await initRefusal({ "package.json": "{}", "vitest.config.ts": config })).toContain(
    `Cannot edit vitest.config.ts: ${reason}. Add this yourself:\n\n    ${added}`,
  );
  expect(await initChanges({ ...base, "vitest.config.ts": added + config })).toEqual({});
});

test("plugins that the projects share through a spread get arbitype once", async () => {
  const config = (plugins: string) =>
    `const shared = { plugins: [${plugins}] };\nexport default { ...shared, test: { projects: [{ ...shared }] } };`;
  const changes = await initChanges({ ...base, "vitest.config.ts": config("swc()") });
  expect(changes["vitest.config.ts"]).toContain(config("arbitype(), swc()"));
});
