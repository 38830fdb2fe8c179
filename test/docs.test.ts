import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";

const ROOT = path.resolve(import.meta.dirname, "..");
// Inside the repository, whose packages it uses.
const FOLDER = path.join(ROOT, "build/docs");
const PAGES = [
  "README.md",
  ...readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(path.join(ROOT, page), "utf8");

/** Each block of TypeScript is a whole module. One that is followed by a failure report has to give that report. */
const BLOCKS = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^```ts\n([^]*?)^```\n(?:\n```text\n(Property failed[^]*?)^```)?/gm)].map(
    ([, code, report], at) => ({
      file: `${path.basename(page, ".md")}-${at + 1}.test.mts`,
      code,
      report: report as string | undefined,
    }),
  ),
);

interface FileResult {
  name: string;
  message: string;
  assertionResults: { failureMessages: string[] }[];
}

let results: FileResult[];

beforeAll(() => {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(path.join(FOLDER, "node_modules"), { recursive: true });
  symlinkSync(ROOT, path.join(FOLDER, "node_modules/arbitype"), "junction");
  writeFileSync(
    path.join(FOLDER, "package.json"),
    JSON.stringify({ name: "manual", arbitype: { edition: 2 } }),
  );
  const compilerOptions = {
    target: "es2023",
    module: "nodenext",
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const config = `import arbitype from "arbitype/vite";
export default { plugins: [arbitype()], test: { passWithNoTests: true, isolate: false, silent: true, server: { deps: { external: [/dist\\/runtime\\/(?!vitest)/] } } } };`;
  writeFileSync(
    path.join(FOLDER, "tsconfig.json"),
    JSON.stringify({ compilerOptions, include: ["*.test.mts"] }),
  );
  writeFileSync(path.join(FOLDER, "vitest.config.mjs"), config);
  for (const { file, code } of BLOCKS) writeFileSync(path.join(FOLDER, file), code);
  const vitest = [
    path.join(ROOT, "node_modules/vitest/vitest.mjs"),
    "run",
    "--configLoader=native",
    "--reporter=json",
    "--outputFile=results.json",
  ];
  spawnSync(process.execPath, vitest, { cwd: FOLDER });
  results = JSON.parse(readFileSync(path.join(FOLDER, "results.json"), "utf8")).testResults;
}, 180_000);

/** Without what depends on the seed, or on where the file is. */
const essence = (report: string) =>
  report
    .replace(/^.*Property failed.*\n/, "")
    .replace(/\d+ more cases/, "")
    .replace(/\n(?:Saved to|Repeat this run)[^]*/, "")
    .trim();

test.each(BLOCKS)("$file runs as its page says", ({ file, report }) => {
  const result = results.find(({ name }) => name.endsWith(`/${file}`));
  expect(result?.message).toBe("");
  const failures = result?.assertionResults.flatMap(({ failureMessages }) => failureMessages);
  expect(failures?.map(essence)).toEqual(report ? [essence(report)] : []);
});

test("the code in the manual type-checks", () => {
  const tsc = [path.join(ROOT, "node_modules/typescript/bin/tsc"), "-p", FOLDER];
  expect(spawnSync(process.execPath, tsc, { encoding: "utf8" }).stdout).toBe("");
}, 180_000);

test("the reference names every export", () => {
  const entry = path.join(ROOT, "dist/runtime/index.d.ts");
  const source = ts.createSourceFile(entry, readFileSync(entry, "utf8"), ts.ScriptTarget.Latest);
  const names = source.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause as ts.NamedExports).elements.map(({ name }) => name.text));
  expect(names).toContain("forAll");
  expect(names.filter((name) => !read("docs/reference.md").includes(`\`${name}\``))).toEqual([]);
});

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const targets = [
    ...read(page)
      .replace(/^```[^]*?^```/gm, "")
      .matchAll(/(?<=\w|`)\]\((?!https?:)([^)#]+)/g),
  ].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(path.join(ROOT, path.dirname(page), target)))).toEqual([]);
});
