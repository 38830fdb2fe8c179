import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { HEADER } from "../../runtime/regressions/format.js";
import { cli, filesIn, folderWith } from "./sandbox.js";

const line = (title: string, value: string) =>
  `cc 0000000100000002 @e=0000000000000000 @p="${title}" @v=[${value}] @n=["x"] @c=aa`;
const stored = (...lines: string[]) => [...HEADER, ...lines, ""].join("\n");
const TEST = `import { forAll, type u8 } from "arbitype";
declare function test(name: string, body: () => void): void;
test("bytes", () => forAll((x: u8) => true));`;

function packageWith(files: Record<string, string>): string {
  const root = folderWith({ "package.json": '{ "name": "shop" }', "a.test.ts": TEST, ...files });
  mkdirSync(path.join(root, "node_modules"));
  symlinkSync(path.join(import.meta.dirname, "../.."), path.join(root, "node_modules/arbitype"));
  return root;
}
const regressionsIn = (cwd: string) => filesIn(path.join(cwd, "arbitype-regressions"));

test("it lists what no property can replay, and removes only that with --write", async () => {
  const kept = [line("bytes", "5"), "# a comment", "not a line", line("renamed and edited", "7")];
  const cwd = packageWith({
    "arbitype-regressions/a.test.ts.txt": stored(...kept, line("bytes", '"text"'), line("deleted", "[1]")),
    "arbitype-regressions/gone.test.ts.txt": stored(line("gone too", "5")),
  });
  const before = regressionsIn(cwd);
  const { code, stdout } = await cli(["prune"], { cwd });
  expect([code, regressionsIn(cwd)]).toEqual([0, before]);
  expect(stdout.split("\n").filter((text) => !text.startsWith(" "))).toEqual([
    "arbitype-regressions/a.test.ts.txt:7: it no longer fits its property",
    "arbitype-regressions/a.test.ts.txt:8: its property is gone",
    "arbitype-regressions/gone.test.ts.txt:3: its test file is gone",
    "3 stale lines. `arbitype prune --write` removes them.",
    "",
  ]);
  await cli(["prune", "--write"], { cwd });
  expect(regressionsIn(cwd)).toEqual({ "a.test.ts.txt": stored(...kept) });
});

test("the lines of a test file that was renamed are kept", async () => {
  const cwd = packageWith({ "arbitype-regressions/before.test.ts.txt": stored(line("bytes", "5")) });
  const before = regressionsIn(cwd);
  const { code, stderr } = await cli(["prune", "--write"], { cwd });
  expect([code, regressionsIn(cwd)]).toEqual([1, before]);
  expect(stderr).toContain("may now be in a.test.ts");
});

test.each([
  ["has an unknown type", "a", TEST.replace("x: u8", "x: Missing")],
  ["has an import that is not found", "a", TEST.replace('"arbitype"', '"@support"')],
  ["has a syntax error", "a", `${TEST.replace('test("bytes', '/* test("bytes')}`],
  ["was moved", "old/a", TEST],
])("a file whose test %s is left as it is", async (_, name, text) => {
  const cwd = packageWith({
    "a.test.ts": text,
    [`arbitype-regressions/${name}.test.ts.txt`]: stored(line("deleted", "null")),
  });
  const before = regressionsIn(cwd);
  const { code, stderr } = await cli(["prune", "--write"], { cwd });
  expect([code, regressionsIn(cwd)]).toEqual([1, before]);
  expect(stderr).toContain("was left as it is");
});

test("a line with a key that this version does not know stays, even once its test is gone", async () => {
  const later = `${line("bytes", "300")} @later=1`;
  const cwd = packageWith({
    "arbitype-regressions/a.test.ts.txt": stored(later, line("bytes", "300")),
    "arbitype-regressions/gone.test.ts.txt": stored(later),
  });
  await cli(["prune", "--write"], { cwd });
  expect(regressionsIn(cwd)).toEqual({ "a.test.ts.txt": stored(later), "gone.test.ts.txt": stored(later) });
});
