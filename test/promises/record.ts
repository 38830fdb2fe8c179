/**
 * `npm run record -- <commit> [folder]` builds that commit, and keeps what it stores, what its manual does and what it
 * exports. `folder` is a checkout of the commit that is built already.
 */
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { globSync } from "tinyglobby";
import { blocksOf, ROOT, runBlocks } from "./manual.js";
import {
  CLI,
  filesIn,
  FUZZ_MANIFEST,
  harnessed,
  type Release,
  RELEASES,
  runFamily,
  runFuzz,
  runNode,
  verdictOf,
} from "./release.js";
import { FAMILIES, type Family, FUZZED, programOf, WEIGH } from "./subjects.js";
import { declarationsOf, entriesOf } from "./surface.js";

const [name, built] = process.argv.slice(2);
if (name === undefined) throw new Error("Name the commit of the release.");
const commit = execFileSync("git", ["rev-parse", "--short=7", name], { cwd: ROOT, encoding: "utf8" }).trim();
const installed = built ?? mkdtempSync(path.join(tmpdir(), "arbitype-release-"));
if (built === undefined) {
  execSync(`git archive ${commit} | tar x -C "${installed}"`, { cwd: ROOT });
  execSync("npm ci --no-audit", { cwd: installed, stdio: "inherit" });
}
const read = (file: string): string => readFileSync(path.join(installed, file), "utf8");
const pages = globSync(["README.md", "docs/*.md"], { cwd: installed }).sort();
const edition = pages.includes("docs/editions.md") ? 2 : 1;
const kept: Record<string, string> = {};

/** Leaves out the lines that the release cannot compile, until the rest runs. */
function recordFamily(name: string, family: Family): Record<string, string[]> | undefined {
  const file = `${name}.ts`;
  let program = programOf(family);
  const project = (more = {}): string =>
    harnessed("record", edition, { [file]: program, ...more }, installed);
  let recorded: ReturnType<typeof runFamily> | undefined;
  while (recorded === undefined) {
    try {
      recorded = runFamily(project(), name, { RECORD: "1" });
    } catch (thrown) {
      const numbers = Array.from(String(thrown).matchAll(/\.ts:(\d+):\d+ - error/g), ([, line]) =>
        Number(line),
      );
      const lines = program
        .split("\n")
        .filter((line, at) => !(numbers.includes(at + 1) && line.includes("subject(")));
      if (lines.join("\n") === program) throw thrown;
      program = lines.join("\n");
    }
  }
  // A line counts if the release itself replays it without a word.
  const storedFile = `arbitype-regressions/${file}.txt`;
  const stored = (titles: string[]): string =>
    ["# arbitype regressions, format 1", ...titles.flatMap((title) => linesOf(title)), ""].join("\n");
  const linesOf = (title: string): string[] => {
    const valueOf = (line: string): string => line.replace(/.*? @v=| @n=.*/g, "");
    const { lines } = recorded[title];
    return lines.filter((line, at) => lines.findIndex((other) => valueOf(other) === valueOf(line)) === at);
  };
  const titles = Object.keys(recorded).filter((title) => linesOf(title).length > 0);
  const replayed = runFamily(project({ [storedFile]: stored(titles) }), name);
  const sound = titles.filter((title) => replayed[title].problems.length === 0);
  const isKept = (line: string): boolean =>
    !line.includes("await subject(") ||
    sound.some((title) => line.includes(`subject(${JSON.stringify(title)},`));
  console.log(
    `${name}: ${sound.length} of ${family.subjects.length} subjects, ${sound.flatMap(linesOf).length} lines`,
  );
  if (sound.length === 0) return undefined;
  kept[`stored/${file}`] = program.split("\n").filter(isKept).join("\n");
  kept[`stored/${storedFile}`] = stored(sound);
  return Object.fromEntries(
    sound.map((title) => [title, replayed[title].values.slice(0, linesOf(title).length)]),
  );
}

/** A case of the corpus is a stored line, so the release tells its value by replaying it as one. */
function recordCorpus(): string[] {
  const files = { "package.json": FUZZ_MANIFEST, "fuzzed.test.ts": FUZZED, "weigh.ts": WEIGH };
  const cwd = harnessed("record", edition, files, installed);
  runFuzz(cwd, 3, installed);
  const corpus = filesIn(path.join(cwd, "corpus"));
  for (const [name, text] of Object.entries(files))
    kept[`fuzzed/${name.replace("package.json", "manifest.json")}`] = text;
  for (const [name, text] of Object.entries(corpus)) kept[`fuzzed/corpus/${name}`] = text;
  const lines = { "arbitype-regressions/fuzzed.test.ts.txt": Object.values(corpus).join("") };
  const LOG = path.join(harnessed("record", edition, { ...files, ...lines }, installed), "values.log");
  runNode(cwd, ["--import", "arbitype/register", "fuzzed.test.ts"], { LOG });
  return readFileSync(LOG, "utf8").split("\n").slice(0, Object.keys(corpus).length);
}

function recordManual(): Release["manual"] {
  const blocks = pages
    .flatMap((page) => blocksOf(page, read(page)))
    .map(({ file, code }) => ({ file, code }));
  const results = [1, 2].map((number) => runBlocks("record", Math.min(number, edition), blocks, installed));
  // Code that was written for edition 2 need not work in edition 1.
  const verdictsAt = (at: number): string[] =>
    results.map((all) => verdictOf(all[at]).replace(/^does not[^]*/, ""));
  return blocks.map((block, at) => ({ ...block, verdicts: verdictsAt(at) }));
}

const help = (...words: string[]): string => runNode(ROOT, [CLI(installed), ...words, "--help"]).stdout;
const commands = Array.from(help().matchAll(/^ {2}([a-z]+) /gm), ([, command]) => command);
const flagsOf = (command: string): string[] =>
  (help(command).match(/^ {2}-.*?(?= {2}| [A-Z]|$)/gm) ?? []).flatMap((row) =>
    Array.from(row.matchAll(/--?[\w-]+/g), ([flag]) => `${command} ${flag}${row.includes("<") ? " 1" : ""}`),
  );

const values = Object.entries(FAMILIES).map(([name, family]) => [name, recordFamily(name, family)]);
const release: Release = {
  commit,
  edition,
  values: Object.fromEntries(values),
  corpus: commands.includes("fuzz") ? recordCorpus() : [],
  manual: recordManual(),
  surface: {
    entries: entriesOf(installed),
    variables: [...new Set(pages.flatMap((page) => read(page).match(/\bARBITYPE_[A-Z_]+/g) ?? []))].sort(),
    flags: commands.flatMap(flagsOf),
  },
};
kept["release.json"] = `${JSON.stringify(release, null, 1)}\n`;
kept["declarations.json"] = `${JSON.stringify(declarationsOf(installed), null, 1)}\n`;
rmSync(path.join(RELEASES, commit), { recursive: true, force: true });
for (const [file, text] of Object.entries(kept)) {
  mkdirSync(path.dirname(path.join(RELEASES, commit, file)), { recursive: true });
  writeFileSync(path.join(RELEASES, commit, file), text);
}
if (built === undefined) rmSync(installed, { recursive: true });
