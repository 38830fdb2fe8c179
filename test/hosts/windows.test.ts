/** Node for Windows, under Wine, in a folder with spaces in its name. */
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Project, run, succeed } from "./project.js";
import { failing, folderOf, HEADERS, shop } from "./shop.js";

const folder = folderOf("older");
const WINE = `WINEPREFIX="${folder}/wine" WINEDEBUG=-all WINEPATH="Z:${folder.replaceAll("/", "\\")}\\windows"`;
const ARBITYPE = "../node_modules/arbitype/dist/cli/main.js";

beforeAll(async () => {
  await succeed(
    "micromamba create -q -y -p ./windows --platform win-64 --override-channels -c conda-forge nodejs=22",
    folder,
  );
  // Node refuses an older Windows.
  await succeed(`${WINE} wine winecfg -v win10 </dev/null >/dev/null 2>&1`, folder);
}, 300_000);

afterAll(() => run(`${WINE} wineserver -k -w`, folder));

/** Under Wine, Node can write to a file but not to a pipe. */
async function node(project: Project, args: string) {
  const program = path.join(folder, "windows/node.exe");
  const { code } = await project.run(`${WINE} wine "${program}" ${args} </dev/null >output.log 2>&1`);
  return { code, output: project.read("output.log") };
}

const deep = (header: keyof typeof HEADERS) => `${HEADERS[header]}
import { forAll, type u32 } from "arbitype";
const wanted = Number("7") * 6113;
test("deep", () => forAll((n: u32) => n !== wanted));`;

test.each([
  ["node", "node --test test/parcel.test.ts", "--import arbitype/register --test test/parcel.test.ts"],
  ["globals", "jest", "../node_modules/jest/bin/jest.js parcel"],
] as const)("init, a stored failure and fuzz work with %s tests", async (header, script, args) => {
  const project = shop("older", {
    "package.json": { name: "shop", scripts: { test: script } },
    "test/parcel.test.ts": failing(header),
    "test/deep.test.ts": deep(header),
    // What npm installs on Windows.
    "node_modules/.bin/jest.cmd": '@node "%~dp0\\..\\..\\..\\node_modules\\jest\\bin\\jest.js" %*',
  });
  expect(await node(project, `${ARBITYPE} init`)).toEqual({
    code: 0,
    output: expect.stringContaining(": set up."),
  });
  expect(await node(project, args)).toEqual({ code: 1, output: expect.stringContaining("weight: 200") });
  expect(project.read("arbitype-regressions/test/parcel.test.ts.txt")).toContain("weight: 200");
  expect((await node(project, args)).output).toContain(
    "stored at arbitype-regressions/test/parcel.test.ts.txt",
  );
  expect(await node(project, `${ARBITYPE} fuzz --time 30 --jobs 1 'test\\deep.test.ts'`)).toEqual({
    code: 1,
    output: expect.stringContaining("n = 42791"),
  });
});

test("compare finds a difference, and skips an export that writes", async () => {
  const source = (count: number) => `import { writeFileSync } from "node:fs";
export const price = (n: 1 | 2) => Math.min(n, ${count});
export const save = () => writeFileSync("saved.txt", "${count}");`;
  const project = shop("older", {
    "package.json": { name: "shop" },
    "old.ts": source(1),
    "new.ts": source(2),
  });
  const { code, output } = await node(project, `${ARBITYPE} compare --old old.ts --new new.ts --time 1`);
  expect([code, output]).toEqual([1, expect.stringMatching(/price\(2\)[^]*1 differs, 0 same, 1 skipped/)]);
});
