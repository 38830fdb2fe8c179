import { expect, onTestFinished, test, vi } from "vitest";
import { nearestValue } from "../../../../transformer/program/config/settings.js";
import { cli, folderWith } from "../../../cli/sandbox.js";
import { config, json, probe, Shop } from "../shop.js";

const LIST = { "test/a.ts": probe("./t"), "test/t.ts": "export type T = Map<1, 1>[];" };

test.each([
  ["lib", "ES2031", "ESnext"],
  ["lib", "es2031.array", "esnext.array"],
  ["lib", "es2031.novel", "esnext"],
  ["lib", "es2020", "es2020"],
  ["module", "node26", "nodenext"],
  ["target", "es2031", "esnext"],
])("%s %s is read as %s", (option, value, nearest) => {
  expect(nearestValue(option, value)).toBe(nearest);
});

test.each([
  [{ "test/tsconfig.json": config({ lib: ["es2031"] }) }],
  [{ "base.json": config({ lib: ["es2031"] }), "test/tsconfig.json": json({ extends: "../base.json" }) }],
  [{ "test/env.d.ts": '/// <reference lib="es2031" />' }],
])("a later library gives arrays and maps: %j", (files) => {
  expect(new Shop({ ...LIST, ...files }).table()).toMatch(/name:"Map".*kind:"array"/);
});

test.each([{ lib: ["novel"] }, { lib: ["scripthost"] }, { lib: undefined, noLib: true }])(
  "%j is an error",
  (options) => {
    expect(() => new Shop({ ...LIST, "test/tsconfig.json": config(options) }).table()).toThrow(
      "The standard library did not load",
    );
  },
);

test("a setting with no near one is named once, and one that changes no type is not", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const shop = new Shop({
    ...LIST,
    "test/tsconfig.json": config({ lib: ["es2020", "novel"], exactAll: true, checkers: 4 }),
  });
  const workspace = shop.workspace();
  workspace.resultFor(...shop.file());
  workspace.resultFor(...shop.file());
  expect(warn.mock.calls).toEqual([[expect.stringContaining("has `lib: novel`, `exactAll`, which")]]);
});

test("under a jsconfig.json, a type comes from JSDoc", async () => {
  const root = folderWith({
    "package.json": "{}",
    "jsconfig.json": json({ compilerOptions: { paths: { "~/*": ["./*"] } } }),
    "line.js":
      '/** @typedef {object} Line\n * @property {"a"} sku\n * @property {import("./n.js").N} count */\nexport {};',
    "n.js": "/** @typedef {1} N */\nexport {};",
    "p.ts": 'export type P = import("~/line.js").Line;',
  });
  expect((await cli(["sample", `${root}/p.ts`, "P", "-n", "1"])).stdout).toBe('{ sku: "a", count: 1 }\n');
});

test("a syntax error in a tsconfig is given with its line", () => {
  expect(() => new Shop({ ...LIST, "test/tsconfig.json": '{\n\n"files" []\n}' }).table()).toThrow(
    "tsconfig.json:3 - error",
  );
});
