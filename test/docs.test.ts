import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { blocksOf, type Result, ROOT, runBlocks } from "./promises/manual.js";

const PAGES = [
  "README.md",
  ...readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(path.join(ROOT, page), "utf8");

const BLOCKS = PAGES.flatMap((page) => blocksOf(page, read(page)));
let results: Result[];

beforeAll(() => void (results = runBlocks("docs", 2, BLOCKS)), 300_000);

/** Without what depends on the seed, or on where the file is. */
const essence = (report: string) =>
  report
    .replace(/^.*Property failed.*\n/, "")
    .replace(/\d+ more cases/, "")
    .replace(/\n(?:Saved to|Repeat this run)[^]*/, "")
    .trim();

test.each(BLOCKS)("$file type-checks, and runs as its page says", (block) => {
  const { error, failures, typeErrors } = results[BLOCKS.indexOf(block)];
  expect([error, ...typeErrors]).toEqual([""]);
  // The README shows its failing test in fast-check too.
  if (block.file === "README-1.test.mts")
    expect(failures).toEqual([expect.stringContaining("Counterexample")]);
  else expect(failures.map(essence)).toEqual(block.report ? [essence(block.report)] : []);
});

test("each block of TSX is an example that runs with the tests", () => {
  const blocks = PAGES.flatMap((page) =>
    [...read(page).matchAll(/^```tsx\n([^]*?)^```/gm)].map(([, code]) => code),
  );
  expect(blocks).toEqual([read("examples/apps/badge-dom.test.tsx")]);
});

test("the reference names every export", () => {
  const entry = path.join(ROOT, "dist/runtime/index.d.ts");
  const source = ts.createSourceFile(entry, readFileSync(entry, "utf8"), ts.ScriptTarget.Latest);
  const names = source.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause as ts.NamedExports).elements.map(({ name }) => name.text));
  expect(names).toContain("forAll");
  expect(names.filter((name) => !read("docs/reference.md").includes(`\`${name}\``))).toEqual([]);
});

const prose = (page: string) => read(page).replace(/^```[^]*?^```/gm, "");

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page: string) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const links = [...prose(page).matchAll(/(?<=\w|`)\]\((?!https?:)([^)#]*)#?([^)]*)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    return !existsSync(path.join(ROOT, target)) || (anchor !== "" && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
