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

const PROPERTY = { "a.test.ts": 'import { forAll } from "arbitype";' };
const PLUGIN = 'import arbitype from "arbitype/vite"; export default { plugins: [arbitype()] };';
const editionsIn = (cwd: string) =>
  Object.entries(filesIn(cwd)).flatMap(([name, text]) =>
    name.endsWith("package.json") && /"edition": ?2/.test(text) ? path.dirname(name) : [],
  );

test.each([
  ["no property yet", { "vitest.config.ts": PLUGIN }, ["."]],
  ["a property that has never run", PROPERTY, ["."]],
  ["a property and the plugin", { ...PROPERTY, "vitest.config.ts": PLUGIN }, []],
  [
    "a property that a workflow runs",
    { ...PROPERTY, ".github/ci.yml": "node --import arbitype/register" },
    [],
  ],
  ["a stored failure", { ...PROPERTY, "arbitype-regressions/a.test.ts.txt": "" }, []],
])("the edition of a project with %s", async (_, files, moved) => {
  const cwd = folderWith({ "package.json": manifest({ test: "vitest" }), ...files });
  const { stdout, stderr } = await cli(["init"], { cwd });
  expect(editionsIn(cwd)).toEqual(moved);
  expect([stdout.includes("set up, in edition 1"), stderr.includes("To move, add")]).toEqual(
    Array(2).fill(moved.length === 0),
  );
});

test("a refusal asks for the edition too, if a property is waiting", async () => {
  const files = {
    "package.json": manifest({ test: "vitest" }),
    "vitest.config.ts": "export default { ...a };",
  };
  expect(await initRefusal({ ...files, ...PROPERTY })).toContain('"arbitype": { "edition": 2 }');
  expect(await initRefusal(files)).not.toContain("edition");
});

test.each([
  ["workspaces", { workspaces: ["packages/*", "!packages/out"] }, {}],
  ["Yarn's workspaces", { workspaces: { packages: ["packages/{a,b}"] } }, {}],
  [
    "pnpm",
    {},
    {
      "pnpm-workspace.yaml":
        "packages:\n  # why\n  - 'packages/a'\n  - packages/b # too\ncatalog:\n  - packages/out",
    },
  ],
  ["pnpm, on one line", {}, { "pnpm-workspace.yaml": 'packages: ["packages/a", packages/b]' }],
  ["Nx", {}, { "nx.json": "{}", "packages/a/project.json": "{}", "packages/b/project.json": "{}" }],
])(
  "each member under %s gets the edition, and any other package with tests is named",
  async (_, key, files) => {
    const cwd = folderWith({
      "package.json": manifest({ test: "vitest" }, key),
      "packages/a/package.json": '{ "name": "a" }',
      "packages/b/package.json": '{ "name": "b" }',
      "packages/out/package.json": '{ "name": "out" }',
      "packages/out/a.test.ts": "",
      "fixture/package.json": "{ broken",
      "fixture/a.ts": "",
      ...files,
    });
    expect((await cli(["init"], { cwd })).stderr).toContain("packages/out is no member");
    expect(editionsIn(cwd).sort()).toEqual([".", "packages/a", "packages/b"]);
  },
);

test.each([
  ["4.0.0", ["packages/b/jest.config.json", "vitest.config.ts"]],
  ["5.0.0", ["packages/a/vitest.config.mts", "packages/b/jest.config.json", "vitest.config.ts"]],
])("members with runners of their own are set up from the root, with Vitest %s", async (vitest, configs) => {
  const cwd = folderWith({
    "package.json": manifest({ test: "turbo test" }, { workspaces: ["packages/*"] }),
    "vitest.config.ts": "export default {};",
    "packages/a/package.json": manifest({ test: "vitest" }, { name: "a", devDependencies: { vitest } }),
    "packages/b/package.json": manifest({ unit: "jest" }, { name: "b" }),
    "packages/c/package.json": manifest({ build: "tsc" }, { name: "c" }),
  });
  expect((await cli(["init"], { cwd })).stdout).toContain("Vitest and Jest: set up.");
  const named = Object.entries(filesIn(cwd)).filter(([, text]) => text.includes("arbitype/"));
  expect(named.map(([name]) => name).sort()).toEqual(configs);
});

test("under Plug'n'Play, Jest is found through Yarn, and a member that cannot import arbitype is named", async () => {
  const cwd = folderWith({
    "package.json": manifest({ test: "jest" }, { type: "module", workspaces: ["a", "b"] }),
    ".pnp.cjs": "",
    "yarn.lock": "",
    "a/package.json": '{ "name": "a" }',
    "b/package.json": '{ "name": "b", "devDependencies": { "arbitype": "1" } }',
  });
  expect((await cli(["init"], { cwd })).stderr).toContain("can run in a, run `yarn add -D arbitype` there");
  expect(filesIn(cwd)["package.json"]).toContain('"node --experimental-vm-modules $(yarn bin jest)"');
  expect((await cli(["init"], { cwd })).stdout).toContain("Jest: already set up.");
});
