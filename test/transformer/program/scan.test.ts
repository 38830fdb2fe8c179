/** The parser is the oracle: a scan misses nothing that it finds, and is sure of nothing that it does not. */
import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { expect, test } from "vitest";
import { specifiersIn } from "../../../transformer/compiler/internals.js";
import { scan } from "../../../transformer/program/scan.js";

function disagreements(name: string, text: string): string[] {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const options = { noLib: true, noResolve: true, types: [], allowJs: true };
  const resolveModuleNameLiterals = (literals: readonly unknown[]) =>
    literals.map(() => ({ resolvedModule: undefined }));
  ts.createProgram([name], options, {
    ...ts.createCompilerHost(options),
    getSourceFile: () => file,
    resolveModuleNameLiterals,
  });
  const real = specifiersIn(file).map((literal) => literal.text);
  const { references, isGlobal } = scan(name, text);
  const imports = references.filter(({ kind, isAugmented }) => !/path|types/.test(kind) && !isAugmented);
  const declaresGlobals =
    (!ts.isExternalModule(file) && !name.endsWith(".js")) ||
    file.statements.some(
      (node) => node.flags & ts.NodeFlags.GlobalAugmentation || ts.isNamespaceExportDeclaration(node),
    );
  return [
    ...real.flatMap((one) => (imports.some(({ specifier }) => specifier === one) ? [] : `missed ${one}`)),
    ...imports.flatMap(({ specifier, isDoubtful }) =>
      isDoubtful || real.includes(specifier) ? [] : `invented ${specifier}`,
    ),
    ...(declaresGlobals && !isGlobal ? ["missed globals"] : []),
  ].map((problem) => `${name}: ${problem}`);
}

test("on the sources and declarations of published packages", () => {
  const names = globSync(
    "node_modules/{effect/src,zod/src,type-fest,vitest,vite,@types,rolldown}/**/*.{ts,mts,cts}",
  )
    .sort()
    .filter((_, at) => at % 4 === 0);
  expect(names.length).toBeGreaterThan(300);
  expect(
    names.flatMap((name) =>
      disagreements(
        name,
        readFileSync(name, "utf8")
          .slice(0, 60_000)
          .replace(/[^\n]*$/, ""),
      ),
    ),
  ).toEqual([]);
});

const PIECES = [
  'import a, * as b from "$"',
  "import{a}from'$'",
  'import type from from "$"',
  'import {\n  a, // don\'t } from "x"\n  /* } */ b as from,\n} from /* c */ "$"',
  'import { "a-b" as é } from "$" with { type: "json" }',
  'import\n  * as a\n  from "$"',
  'import "$"',
  'import a = require("$")',
  'export import a =\n  require("$")',
  'export * from "$"',
  'export type * as a from "$"',
  'export * as "a b" from "$"',
  'export { a, type b } from "$"',
  "const a = await import(/* why */ `$`)",
  'const a = { ...(await import("$")) }',
  'type A = typeof import("$", { with: { "resolution-mode": "import" } })',
  '/* a */ import a from "$"',
  '/* a\n */ import a from "$"',
  '// import a from "$"\n',
  '/*\nimport a from "$"\n*/',
  'const a = `\nimport a from "$"\n`',
  "const a = /[`'\"]\\/*/",
  "const a = <p>Don't /* worry</p>",
  'a.import("$"); require("$")',
  "declare global { var a: 1 }",
  "declare namespace A {\n  export const a: 1\n}",
  "export const a = 1",
  "interface A {\nexport: true;\nimport(): void\n}",
  "namespace A {\nexport interface B {}\n}",
  "import A = B.C",
];

test("on random files of awkward statements", () => {
  let state = 11;
  const below = (count: number) => (state = (state * 48271) % 2147483647) % count;
  for (let round = 0; round < 300; round++) {
    const statements = Array.from({ length: 1 + below(4) }, (_, at) =>
      PIECES[below(PIECES.length)].replace("$", `m${at}`),
    );
    const text = statements.join([";", "\n", ";\r\n"][below(3)]);
    expect(disagreements("a.tsx", text), text).toEqual([]);
  }
});

test.each([
  ["a.d.ts", 'declare module "a" {\nexport const a: 1;\n}', true],
  ["a.d.ts", '/// <reference lib="dom" />\nexport {};', true],
  ["a.d.ts", "export {};\nglobal { interface A {} }", true],
  ["a.js", '/** @typedef {{ required: import("a").A }} A */', true],
  ["a.js", "module.exports = 1;", false],
  ["a.d.ts", "declare namespace A {\nexport const a: 1;\n}\nexport = A;", false],
  ["a.d.ts", "export as namespace A; export {};", true],
  ["a.ts", "/**\n * declare global { }\n */\nexport {};", false],
  ["a.ts", 'import "a"; declare module "a" {}', false],
])("%s with %j is global: %s", (name, text, isGlobal) => {
  expect(scan(name, text).isGlobal).toBe(isGlobal);
});

test("a reference may be indented", () => {
  expect(scan("a.d.ts", '/* a */\n  /// <reference path="b.d.ts" />').references).toEqual([
    { specifier: "b.d.ts", kind: "path" },
  ]);
});
