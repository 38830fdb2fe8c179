import path from "node:path";
import { expect, test } from "vitest";
import { compareRequest } from "../../../cli/compare/request.js";
import { sourcesOf } from "../../../cli/compare/sources.js";
import { repository } from "./repository.js";

const files = (n) =>
  Object.fromEntries(
    ["src/a.ts", "src/b.ts", "lib/c.ts", "src/a.test.ts"].map((name) => [name, `export const n = ${n};`]),
  );

test("the changed modules are those in the places that were named, and two files need no revision", async () => {
  const { root } = await repository(files(1), files(2));
  const shown = (...args) =>
    sourcesOf(compareRequest(args, root), root).modules.map((module) => module.shown);
  expect(shown()).toEqual(["lib/c.ts", "src/a.ts", "src/b.ts"]);
  expect(shown("src")).toEqual(["src/a.ts", "src/b.ts"]);
  expect(shown("src/b.ts")).toEqual(["src/b.ts"]);
  const [pair] = sourcesOf(compareRequest(["--old", "src/a.ts", "--new", "lib/c.ts"], root), root).modules;
  expect([pair.old.code, pair.new.code]).toEqual([path.join(root, "src/a.ts"), path.join(root, "lib/c.ts")]);
});
