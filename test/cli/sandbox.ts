import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { globSync } from "tinyglobby";
import { expect, onTestFinished } from "vitest";
import { run } from "../../cli/run.js";

export type Files = Record<string, string>;

export function manifest(scripts: Record<string, string>, rest: object = {}): string {
  return `${JSON.stringify({ scripts, ...rest }, null, 2)}\n`;
}

/** A temporary project, in a folder whose name has a space. */
export function folderWith(files: Record<string, string | Buffer>): string {
  const root = mkdtempSync(path.join(tmpdir(), "arbitype cli "));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text);
  }
  return root;
}

export function filesIn(root: string): Files {
  const names = globSync("**", { cwd: root, dot: true });
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(root, name), "utf8")]));
}

export async function cli(args: string[], { cwd = ".", node = "20.19.0", env = {}, isTTY = false } = {}) {
  const printed = { stdout: "", stderr: "" };
  const output = (name: keyof typeof printed) => ({
    isTTY,
    write: (text: string) => (printed[name] += text),
  });
  const code = await run(args, { cwd, env, node, stdout: output("stdout"), stderr: output("stderr") });
  return { code, ...printed };
}

/** The files that `init` changes. It also checks that a dry run and a second run change none. */
export async function initChanges(
  files: Files,
  { args = [] as string[], node = "20.19.0" } = {},
): Promise<Files> {
  const cwd = folderWith(files);
  const init = (...extra: string[]) => cli(["init", ...args, ...extra], { cwd, node });
  await init("--dry-run");
  expect(filesIn(cwd)).toEqual(files);
  const first = await init();
  expect(first.code, first.stderr).toBe(0);
  const after = filesIn(cwd);
  expect((await init()).stdout).toMatch(/: (?:already set up|could not be checked)/);
  expect(filesIn(cwd)).toEqual(after);
  // Every set-up adds the edition, which has tests of its own.
  after["package.json"] = after["package.json"].replace(/,?\s*"arbitype": \{\s*"edition": 2\s*\}/, "");
  return Object.fromEntries(Object.entries(after).filter(([name, text]) => files[name] !== text));
}

/** What `init` says when it refuses. It also checks that no file changed. */
export async function initRefusal(files: Files, node?: string): Promise<string> {
  const cwd = folderWith(files);
  const { code, stdout, stderr } = await cli(["init"], { cwd, node });
  expect({ code, stdout, files: filesIn(cwd) }).toEqual({ code: 1, stdout: "", files });
  return stderr;
}
