import { expect, test } from "vitest";
import { formatOf } from "../../../transformer/hosts/node/load.js";
import { transpile, type Dialect } from "../../../transformer/hosts/transpile.js";
import { folderWith } from "../../cli/sandbox.js";

function compiled(name: string, text: string, module: Dialect["module"], compilerOptions = {}) {
  const root = folderWith({
    "package.json": "{}",
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    [name]: text,
  });
  return transpile(`${root}/${name}`, text, { name: module, module }, { watch() {} }).code;
}

test("`esModuleInterop: false` is honoured", () => {
  const text = 'import * as call from "m"; call();';
  expect(compiled("a.ts", text, "CommonJS")).toContain("__importStar");
  expect(compiled("a.ts", text, "CommonJS", { esModuleInterop: false })).toContain(
    'const call = require("m");',
  );
});

test.each(["ESNext", "CommonJS", "NodeNext"] as const)("`import = require` is kept in %s", (module) => {
  expect(compiled("a.ts", 'import os = require("os"); os.cpus();', module)).toMatch(
    /const os = \w*require\("os"\)/,
  );
});

test("a declaration file compiles to nothing", () => {
  expect(compiled("a.d.ts", "export const a: 1;", "CommonJS")).not.toContain("exports.a");
});

test.each([
  ["const text = `\nawait x;\n`;", "commonjs"],
  ['const text = "import.meta";', "commonjs"],
  ["async function f() {\nawait f();\n}", "commonjs"],
  ["if (true) {\n  await 1;\n}", "module"],
  ["for await (const x of []) {}", "module"],
  ['const f = () => ["/", import.meta.url];', "module"],
])("the format of %j is %s", (text, format) => {
  expect(formatOf(`${folderWith({ "package.json": "{}" })}/a.ts`, text)).toBe(format);
});
