/** Types are those that `tsc` sees, and the cache never outlives them. */
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Workspace } from "../../../transformer/program/workspace.js";
import { folderWith, type Files } from "../cli/sandbox.js";

const json = JSON.stringify;
const config = (compilerOptions: object, rest = {}) =>
  json({ compilerOptions: { lib: ["es5"], ...compilerOptions }, ...rest });
const probe = (from: string) => `import { any } from "arbitype"; import type { T } from "${from}"; any<T>();`;
const declares = (key: string) => `export interface T { ${key}: 1 }`;
const augments = (from: string, key: string) =>
  `import "${from}"; declare module "${from}" { interface T { ${key}: 1 } }`;

class Shop {
  private readonly root: string;

  constructor(files: Files) {
    this.root = folderWith({
      "package.json": json({ name: "shop" }),
      "test/tsconfig.json": config({}),
      ...files,
    });
    mkdirSync(path.join(this.root, "node_modules"), { recursive: true });
    symlinkSync(path.join(import.meta.dirname, "../../.."), path.join(this.root, "node_modules/arbitype"));
  }

  write(files: Files): this {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(this.root, name)), { recursive: true });
      writeFileSync(path.join(this.root, name), text);
    }
    return this;
  }

  /** As a new process would make it, with only the disk cache to go by. */
  table(): string {
    const [folder, file] = [`${this.root}/test`, `${this.root}/test/a.ts`];
    const { rewrite, errors } = new Workspace(folder, `${folder}/tsconfig.json`, [], false).outcomeFor(
      file,
      readFileSync(file, "utf8"),
    );
    expect(errors).toEqual([]);
    return rewrite?.table as string;
  }

  keys(): string[] {
    return Array.from(this.table().matchAll(/key:"(\w+)"/g), ([, key]) => key).sort();
  }
}

test.each([
  ["module", { module: "nodenext" }, "nodeImport"],
  ["commonjs", { module: "nodenext" }, "nodeRequire"],
  ["module", { module: "preserve" }, "web"],
])("a %s package with %j takes the condition that tsc does", (type, options, key) => {
  const imports = {
    "#t": { node: { import: "./nodeImport.ts", require: "./nodeRequire.ts" }, default: "./web.ts" },
  };
  const files = Object.fromEntries(
    ["nodeImport", "nodeRequire", "web"].map((name) => [`${name}.ts`, declares(name)]),
  );
  const shop = new Shop({
    ...files,
    "package.json": json({ type, imports }),
    "test/tsconfig.json": config(options),
    "test/a.ts": probe("#t"),
  });
  expect(shop.keys()).toEqual([key]);
});

test("ambient files count in dot-folders and outside the tsconfig's folder, and so do new ones there", () => {
  const shop = new Shop({
    "test/tsconfig.json": config({}, { include: [".", ".generated/**/*", "../src"] }),
    "test/a.ts": probe("../src/t"),
    "src/t.ts": declares("own"),
    "src/more.d.ts": augments("./t", "outside"),
    "test/.generated/more.d.ts": augments("../../src/t", "dotted"),
  });
  expect(shop.keys()).toEqual(["dotted", "outside", "own"]);
  expect(shop.write({ "src/deep/new.ts": augments("../t", "added") }).keys()).toContain("added");
});

test.each([
  [
    "a nearer package",
    "kit",
    { "node_modules/kit/index.d.ts": declares("old") },
    { "test/node_modules/kit/index.d.ts": declares("next") },
  ],
  [
    "a package's own types",
    "kit",
    { "node_modules/@types/kit/index.d.ts": declares("old") },
    { "node_modules/kit/index.d.ts": declares("next") },
  ],
  [
    "a folder earlier in `paths`",
    "@/t",
    {
      "test/tsconfig.json": config({ paths: { "@/*": ["./first/*", "./second/*"] } }),
      "test/second/t.ts": declares("old"),
    },
    { "test/first/t.ts": declares("next") },
  ],
  [
    "new @types",
    "./t",
    {
      "test/t.ts": "declare global { interface G { old: 1 } } export type T = G;",
      "node_modules/@types/a/index.d.ts": "",
    },
    { "node_modules/@types/b/index.d.ts": "interface G { next: 1 }" },
  ],
])("the cache notices %s", (_, from, before, added) => {
  const shop = new Shop({ ...before, "test/a.ts": probe(from) });
  expect(shop.keys()).toEqual(["old"]);
  expect(shop.write(added).keys()).toContain("next");
});

test("the cache notices a new edition", () => {
  const shop = new Shop({ "test/a.ts": probe("./t"), "test/t.ts": declares("a") });
  expect(shop.table()).not.toContain("edition");
  expect(shop.write({ "package.json": json({ name: "shop", arbitype: { edition: 2 } }) }).table()).toContain(
    "edition:2",
  );
});
