import { expect, test } from "vitest";
import { cli, folderWith, initChanges, initRefusal, manifest } from "../../sandbox.js";

test.each([
  [undefined, '[test]\npreload = ["arbitype/rewrite"]\n'],
  ['preload = ["./a.ts"]\n', 'preload = ["./a.ts"]\n\n[test]\npreload = ["arbitype/rewrite"]\n'],
  [
    "[test]\ncoverage = true\n[install]\n",
    '[test]\npreload = ["arbitype/rewrite"]\ncoverage = true\n[install]\n',
  ],
  ['[test]\npreload = "./a.ts"\n', '[test]\npreload = ["arbitype/rewrite", "./a.ts"]\n'],
  ['[test]\npreload = ["./a.ts"]\n', '[test]\npreload = ["arbitype/rewrite", "./a.ts"]\n'],
])("Bun: edits %j", async (before, after) => {
  const files = { "package.json": manifest({ test: "bun test" }), ...(before && { "bunfig.toml": before }) };
  expect(await initChanges(files)).toEqual({ "bunfig.toml": after });
});

test.each([
  ["deno test -A", "deno test --preload npm:arbitype/rewrite -A"],
  ["deno test -RW", "deno test --allow-env --allow-sys --preload npm:arbitype/rewrite -RW"],
])("Deno: rewrites %s", async (before, after) => {
  expect(await initChanges({ "package.json": manifest({ test: before }) })).toEqual({
    "package.json": manifest({ test: after }),
  });
});

test("Deno: a narrowed permission is not widened", async () => {
  expect(await initRefusal({ "package.json": manifest({ test: "deno test --allow-read=data" }) })).toContain(
    "narrows `--allow-read`",
  );
});

test("AVA: keeps its loader", async () => {
  const ava = (nodeArguments: string[]) =>
    manifest({ test: "ava" }, { ava: { extensions: ["ts"], nodeArguments } });
  const changes = await initChanges({ "package.json": ava(["--import", "tsx"]) });
  expect(changes).toEqual({ "package.json": ava(["--import=arbitype/rewrite", "--import", "tsx"]) });
});

test("a configuration that cannot be read is not called set up", async () => {
  const cwd = folderWith({
    "package.json": manifest({ test: "vitest" }),
    "vitest.config.ts": 'import arbitype from "arbitype/vite"; export default make(arbitype);',
  });
  expect((await cli(["init"], { cwd })).stdout).toMatch(/Vitest: could not be checked/);
});

test("Deno: arbitype from a tarball is preloaded through a file", async () => {
  const withScript = (test: string) =>
    JSON.stringify({ scripts: { test }, devDependencies: { arbitype: "file:a.tgz" } });
  expect(await initChanges({ "package.json": withScript("deno test -A") })).toEqual({
    "package.json": withScript("deno test --preload ./arbitype.preload.mjs -A"),
    "arbitype.preload.mjs": 'import "arbitype/rewrite";\n',
  });
});

test("it says so when the project's TypeScript cannot read the declarations", async () => {
  const cwd = folderWith({
    "package.json": JSON.stringify({ devDependencies: { vitest: "4", typescript: "4.7.4" } }),
  });
  const { stdout, stderr } = await cli(["init"], { cwd });
  expect(stdout + stderr).toContain("TypeScript 4.7.4 cannot read");
});
