/** A program that parses files on demand gives what a whole one does, and parses only what a test uses. */
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { Rewriter } from "../../../transformer/emit/rewriter.js";
import { readText } from "../../../transformer/program/files.js";
import { Analysis } from "../../../transformer/sites/analysis.js";
import { augments, declares, probe, Shop } from "./shop.js";

function wholeTable(shop: Shop, names: string[]): string | undefined {
  const options = { lib: ["lib.es5.d.ts"], module: ts.ModuleKind.Preserve, strict: true, types: [] };
  const program = ts.createProgram(
    names.map((name) => `${shop.root}/${name}`),
    options,
  );
  const analysis = new Analysis(
    { ts, program, checker: program.getTypeChecker() },
    { strategies: [], runsSources: true, readFile: readText },
  );
  const rewriter = new Rewriter(analysis, program.getSourceFile(shop.file()[0]) as ts.SourceFile);
  const table = rewriter.rewrite()?.table;
  expect(rewriter.errors).toEqual([]);
  return table;
}

test.each(Array.from({ length: 12 }, (_, at) => at + 1))(
  "random barrels, cycles and augmentations, seed %i",
  (seed) => {
    let state = seed * 7919;
    const below = (count: number) => (state = (state * 48271) % 2147483647) % count;
    const ids = [0, 1, 2, 3, 4, 5, 6, 7];
    const home = (id: number) => [`./m${id}`, `./b${id % 2}`, "./all"][below(3)];
    const files: Record<string, string> = {
      "test/all.ts": `export * from "./b0"; export * from "./b1"; ${below(2) ? "export interface T3 { shadow: 1 }" : ""}`,
    };
    for (const id of ids) {
      const other = below(8);
      const used = [
        `import type { T${other} as U } from "${home(other)}";`,
        `import * as N from "${home(other)}"; type U = N.T${other};`,
        `type U = import("${home(other)}").T${other};`,
      ][below(3)];
      const more = [
        "",
        `declare global { interface G { g${id}: 1 } }`,
        `/* import "./m${below(8)}" */ export const a${id} = 1, limit${id} = ${100 + id};`,
        `// @derive Arbitrary\nexport function make${id}(n: boolean): T${id} { throw n; }`,
      ][below(4)];
      files[`test/m${id}.ts`] = `${used}\nexport interface T${id} { k${id}: 1; next?: U; g: G }\n${more}`;
      files[`test/b${id % 2}.ts`] =
        `${files[`test/b${id % 2}.ts`] ?? 'export * from "./all";'} export * from "./m${id}";`;
    }
    const [first, augmented] = [below(8), below(8)];
    files["test/globals.d.ts"] = "interface G { base: 1 }";
    files["test/more.ts"] =
      `export {}; declare module "${home(augmented)}" { interface T${augmented} { added: 1 } }`;
    files["test/a.ts"] =
      `import { forAll } from "arbitype"; import type { T${first} } from "${home(first)}"; forAll((t: T${first}) => {});`;
    const shop = new Shop(files);
    const sorted = (table = "") => table.match(/key:"\w+"|make\d|numbers:\[.*?\]/g)?.sort();
    expect(sorted(shop.table())).toEqual(sorted(wholeTable(shop, Object.keys(files))));
  },
);

function parsedIn(shop: Shop): string[] {
  const [file] = shop.file();
  return shop
    .workspace()
    .projectOf(file)
    .rewrite(file)
    .parsed.filter((name) => name.startsWith(shop.root))
    .map((name) => path.basename(name))
    .sort();
}

test("of a barrel, only the modules whose names are used are parsed", () => {
  const ids = Array.from({ length: 50 }, (_, at) => at);
  const shop = new Shop({
    ...Object.fromEntries(
      ids.map((id) => [
        `test/m${id}.ts`,
        `import type { T0 } from "./all"; export interface T${id + 1} { a: 1 }`,
      ]),
    ),
    "test/t.ts": 'import type { T7 } from "./all"; export interface T { next: T7 }',
    "test/all.ts": ["t", ...ids.map((id) => `m${id}`)].map((name) => `export * from "./${name}";`).join("\n"),
    "test/a.ts": probe("./all"),
  });
  expect(parsedIn(shop)).toEqual(["a.ts", "all.ts", "m6.ts", "t.ts"]);
});

test("source that no test imports is parsed only if it declares a global, and its imports never", () => {
  const shop = new Shop({
    "test/a.ts": probe("./t"),
    "test/t.ts": declares("own"),
    "test/other.ts": declares("other"),
    "test/augments.ts": augments("./other", "added"),
    "test/global.ts": 'import type { T } from "./other"; declare global { interface Window { t: T } }',
  });
  expect(parsedIn(shop)).toEqual(["a.ts", "global.ts", "t.ts"]);
  shop.write({ "test/t.ts": 'export type T = Window["t"];' });
  expect(shop.keys()).toEqual(["added", "other"]);
});

test("a registration counts only if its import is code", () => {
  const shop = new Shop({
    "test/t.ts": declares("own"),
    "test/given.ts":
      'import { just, register } from "arbitype"; import type { T } from "./t"; register<T>(just({ own: 1 }));',
    "test/a.ts": `${probe("./t")}\n/*\nimport "./given";\n*/`,
  });
  expect(shop.table()).not.toContain("registered");
  expect(shop.write({ "test/a.ts": `${probe("./t")}\nimport "./given";` }).table()).toContain("registered");
});
