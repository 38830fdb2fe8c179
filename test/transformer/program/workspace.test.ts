/** Types are those that `tsc` sees, and the cache never outlives them. */
import { expect, test } from "vitest";
import { augments, config, declares, json, probe, Shop } from "./shop.js";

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

const PACKAGE = `/// <reference path="./more.d.ts" />
interface Skipped { skipped: 1 }
export interface First { first: 1 }
export interface Second extends Base {
  /** @minimum 3 */
  second: number
}
export declare namespace Inner { interface Deep { deep: 1 } const value: 1 }
export declare const listed: 1;
export {};`;

test.each([
  "First | null",
  "Partial<Second>",
  "Inner.Deep",
  "{ at: Date; all: Map<string, Uint8Array> }",
  "Pick<PropertyDescriptor, 'writable'>",
  "keyof typeof all",
  "Extract<keyof typeof globalThis, `Int${string}`>",
])("after an edit to %s, the outlines give what the whole files give", (type) => {
  const source = (type: string) => ({
    "test/t.ts": `import type { First, Second, Inner } from "kit"; ${type.endsWith("all") ? 'import * as all from "kit";' : ""} export type T = ${type};`,
  });
  const shop = new Shop({
    "test/tsconfig.json": config({ lib: ["es2020"] }),
    "node_modules/kit/index.d.ts": PACKAGE,
    "node_modules/kit/more.d.ts": "interface Unused { a: 1 } interface Base { base: 1 }",
    "test/a.ts": probe("./t"),
    ...source("First"),
  });
  shop.table();
  expect(shop.write(source(type)).table()).toBe(shop.coldTable());
});

test("an edit to a body brings its new literals, and an edit to a package is seen through its outline", () => {
  const body = (limit: number) => ({ "test/f.ts": `export const f = (n: number) => n < ${limit};` });
  const shop = new Shop({
    "node_modules/kit/index.d.ts": declares("old"),
    "test/a.ts":
      'import { forAll } from "arbitype"; import type { T } from "kit"; import { f } from "./f"; forAll((n: number, t: T) => f(n));',
    ...body(4711),
  });
  expect(shop.table()).toContain("numbers:[4711]");
  expect(shop.write(body(815)).table()).toContain("numbers:[815]");
  expect(shop.write({ "node_modules/kit/index.d.ts": declares("newer"), ...body(42) }).keys()).toEqual([
    "newer",
  ]);
});

test("a cached result equals a cold one through random edits", () => {
  const types = [
    "T",
    "Own",
    "keyof typeof root & `set${string}`",
    "keyof typeof kit",
    "Pick<Extra, 'extra'>",
    "Intl.CollatorOptions",
  ];
  const kit = (key: string) =>
    `${declares(key)}\nexport interface Extra { extra: "${key}" }\nexport declare const ${key}: 1;`;
  const test = (type: string) =>
    `import { any } from "arbitype"; import type { T, Extra } from "kit"; import type { Own, root, kit } from "./own"; any<${type}>();`;
  const own = (key: string) =>
    `export * as kit from "kit"; export const root = globalThis; export interface Own { ${key}: 1 }`;
  const shop = new Shop({
    "test/tsconfig.json": config({ lib: ["es5", "webworker"] }),
    "test/a.ts": test("T"),
    "test/own.ts": own("first"),
    "node_modules/.store/0/index.d.ts": kit("zero"),
    "node_modules/.store/1/index.d.ts": kit("one"),
  }).link("kit", ".store/0");
  let state = 7;
  const below = (count: number) => (state = (state * 48271) % 2147483647) % count;
  const edits = [
    ...types.map((type) => () => shop.write({ "test/a.ts": test(type) })),
    () => shop.write({ "test/own.ts": own(`own${below(99)}`) }),
    () => shop.write({ [`node_modules/.store/${below(2)}/index.d.ts`]: kit(`key${below(999)}`) }),
    ...[0, 1].map((at) => () => shop.link("kit", `.store/${at}`)),
  ];
  shop.table();
  for (const step of [9, 2, ...Array.from({ length: 14 }, () => below(edits.length))]) {
    edits[step]();
    expect(shop.table(), `edit ${step}`).toBe(shop.coldTable());
  }
});

test.each([
  ["a file behind a barrel that comes to have the name first", { "test/first.ts": declares("next") }],
  [
    "a barrel that comes to have the name itself",
    { "test/t.ts": `export * from "./second"; ${declares("next")}` },
  ],
  ["a file that was never parsed and now augments", { "test/first.ts": augments("./second", "next") }],
  ["a file that comes to shadow a folder", { "test/second.ts": declares("next") }],
])("the cache notices %s", (_, edit) => {
  const shop = new Shop({
    "test/a.ts": probe("./t"),
    "test/t.ts": 'export * from "./first"; export * from "./second";',
    "test/first.ts": "export {};",
    "test/second/index.ts": declares("old"),
  });
  const running = shop.workspace();
  running.resultFor(...shop.file());
  expect(shop.write(edit).keys()).toContain("next");
  running.invalidate();
  expect(running.resultFor(...shop.file()).rewrite?.table).toContain("next");
});

test("a module of Node's that the outline left out is read when an edit brings it in", () => {
  const shop = new Shop({
    "node_modules/@types/node/index.d.ts":
      'declare module "a" { interface T { a: 1 } }\ndeclare module "b" { interface T { b: 1 } }',
    "test/a.ts": probe("a"),
  });
  expect(shop.keys()).toEqual(["a"]);
  expect(shop.write({ "test/a.ts": probe("b") }).keys()).toEqual(["b"]);
});

test("a far file's literals follow an edit to it, and to a constant that it imports", () => {
  const shop = new Shop({
    "test/a.ts":
      'import { forAll } from "arbitype"; import "./own"; import "./borrows"; forAll((n: number) => {});',
    "test/own.ts": "export const a = [11, 12n];",
    "test/borrows.ts": 'import { base } from "./base"; export const b = 100 * base;',
    "test/base.ts": "export const base = 3;",
  });
  expect(shop.table()).toContain('numbers:[11,300,3],bigints:[BigInt("12")]');
  expect(shop.write({ "test/base.ts": "export const base = 4;" }).table()).toContain(
    'numbers:[11,400,4],bigints:[BigInt("12")]',
  );
  expect(shop.write({ "test/own.ts": "export const a = 13;" }).table()).toContain("numbers:[13,400,4]");
});

test("a process that is asked for a file again sees an edit at once, although nothing told it of one", () => {
  const shop = new Shop({ "test/a.ts": probe("./t"), "test/t.ts": declares("old") });
  const running = shop.workspace();
  running.resultFor(...shop.file());
  expect(running.resultFor(...shop.write({ "test/t.ts": declares("next") }).file()).rewrite?.table).toContain(
    "next",
  );
});
