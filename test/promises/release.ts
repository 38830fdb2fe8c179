/** What is kept of a release in `releases/<commit>/`, and how it is run. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { type Block, projectWith, type Result, ROOT } from "./manual.js";
import type { Finding } from "./harness.js";

export const RELEASES = path.join(ROOT, "test/promises/releases");

export interface Release {
  commit: string;
  /** Its latest. */
  edition: number;
  /** By family and then by subject, the value that each stored line gave. */
  values: Record<string, Record<string, string[]>>;
  /** The values in its fuzz corpus. */
  corpus: string[];
  /** The blocks of its manual, each with its verdict in each edition. */
  manual: (Block & { verdicts: string[] })[];
  surface: {
    /** By entry, the conditions under which it resolves and the values that it exports. */
    entries: Record<string, { conditions: string[]; values: string[]; types: string }>;
    variables: string[];
    /** Each with its command, and a value if it takes one. */
    flags: string[];
  };
}

export function releases(): Release[] {
  return readdirSync(RELEASES).map((commit) =>
    JSON.parse(readFileSync(path.join(RELEASES, commit, "release.json"), "utf8")),
  );
}

export function filesIn(folder: string): Record<string, string> {
  const names = globSync("**", { cwd: folder, dot: true }).sort();
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name), "utf8")]));
}

/** A project with the harness and `files`. */
export function harnessed(
  name: string,
  edition: number,
  files: Record<string, string>,
  installed?: string,
): string {
  const harness = readFileSync(path.join(ROOT, "test/promises/harness.ts"), "utf8");
  return projectWith(name, edition, { "harness.ts": harness, ...files }, installed);
}

export function runNode(cwd: string, args: string[], more: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:ARBITYPE_|VITEST|NODE_OPTIONS)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1", ...more };
  return spawnSync(process.execPath, args, { cwd, env, encoding: "utf8", maxBuffer: Infinity });
}

/** By subject. Throws what the program printed if it did not finish. */
export function runFamily(
  cwd: string,
  family: string,
  env?: Record<string, string>,
): Record<string, Finding> {
  const { status, stdout, stderr } = runNode(cwd, ["--import", "arbitype/register", `${family}.ts`], env);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout.trim().split("\n").at(-1) as string);
}

export const FUZZ_MANIFEST = JSON.stringify({
  name: "fuzzed",
  type: "module",
  scripts: { test: "node --import arbitype/register --test fuzzed.test.ts" },
  arbitype: { edition: 2 },
});

export const CLI = (installed: string): string =>
  path.join(installed, JSON.parse(readFileSync(path.join(installed, "package.json"), "utf8")).bin.arbitype);

/** Fuzzes from the folder `corpus`, and gives every value that the property saw. */
export function runFuzz(cwd: string, seconds: number, installed = ROOT): string[] {
  const LOG = path.join(cwd, "values.log");
  const args = [CLI(installed), "fuzz", "--corpus", "corpus", "--jobs", "1", "--time", String(seconds)];
  const { status, stdout, stderr } = runNode(cwd, args, { LOG });
  if (status !== 0) throw new Error(stdout + stderr);
  return readFileSync(LOG, "utf8").split("\n");
}

/** A block's result without the wording of a report, which a release may improve. */
export function verdictOf({ error, failures, typeErrors }: Result): string {
  if (typeErrors.length > 0) return `does not type-check: ${typeErrors[0]}`;
  if (error) return `does not load: ${error}`;
  const counterexamples = failures.map((text) =>
    text
      .match(/^ {2}\w+ = .*/gm)
      ?.map((line) => line.trim())
      .join("; "),
  );
  return failures.length === 0 ? "passes" : `fails with ${counterexamples.join(" and ")}`;
}
