/** Reads an earlier revision. It uses only commands that write nothing, not even the index's cache. */
import { spawnSync } from "node:child_process";
import { decodeText } from "../../runtime/commands.js";
import { normalise, readText } from "../../transformer/program/files.js";

/** The files that a module can import. */
const LOADABLE = /\.(?:[cm]?[jt]sx?|json)$/;

function git(cwd: string, args: string[], input?: string): Buffer | undefined {
  const { status, stdout, error } = spawnSync("git", args, { cwd, input, maxBuffer: Infinity });
  if (error)
    throw new Error(
      `git could not be run (${error.message}). Install it, or compare two files with --old and --new.`,
    );
  return status === 0 ? stdout : undefined;
}

const line = (cwd: string, ...args: string[]): string | undefined => git(cwd, args)?.toString().trim();
const names = (cwd: string, ...args: string[]): string[] =>
  git(cwd, args)?.toString().split("\0").filter(Boolean) ?? [];

/** The text of each of `files` in `commit`, or `undefined` where it has no such file. */
function textsIn(root: string, commit: string, files: readonly string[]): (string | undefined)[] {
  const output = git(root, ["cat-file", "--batch"], files.map((file) => `${commit}:${file}\n`).join(""));
  if (output === undefined)
    throw new Error(`git could not read the files of ${commit}. In a partial clone, fetch them first.`);
  let at = 0;
  return files.map(() => {
    const end = output.indexOf("\n", at);
    const [, kind, size] = /^\w+ (\w+) (\d+)$/.exec(output.toString("utf8", at, end)) ?? [];
    at = size === undefined ? end + 1 : end + 2 + Number(size);
    return kind === "blob" ? decodeText(output.subarray(end + 1, at - 1)) : undefined;
  });
}

export interface Revision {
  root: string;
  /** For each loadable file that differs from the working tree, its text then. One that did not exist has none. */
  texts: Map<string, string | undefined>;
  /** The files of the working tree that git does not ignore. */
  files: string[];
  /** Set if `base` has moved on, and the revision is the commit at which this branch left it. */
  forkPoint: string | undefined;
}

export function readRevision(cwd: string, base: string): Revision {
  const top = line(cwd, "rev-parse", "--show-toplevel");
  if (!top)
    throw new Error(`${cwd} is in no git repository. To compare two files or packages, use --old and --new.`);
  const root = normalise(top);
  const isShallow = line(root, "rev-parse", "--is-shallow-repository") === "true";
  const advice = isShallow
    ? " This is a shallow clone: run `git fetch --unshallow`, or check out with `fetch-depth: 0`."
    : "";
  const tip = line(root, "rev-parse", "--verify", "--end-of-options", `${base}^{commit}`);
  if (!tip)
    throw new Error(`git knows no commit '${base}'.${advice || " Fetch it, or name another with --base."}`);
  const commit = line(root, "merge-base", tip, "HEAD");
  if (!commit) throw new Error(`'${base}' and HEAD have no commit in common.${advice}`);
  const untracked = names(root, "ls-files", "-z", "--others", "--exclude-standard");
  const isCode = (file: string): boolean => LOADABLE.test(file) && !/\n|(?:^|\/)node_modules\//.test(file);
  const listed = [
    ...new Set([...names(root, "diff-index", "-z", "--name-only", commit, "--"), ...untracked]),
  ].filter(isCode);
  const texts = textsIn(root, commit, listed).map((text, at) => [`${root}/${listed[at]}`, text] as const);
  const plain = (text: string | undefined): string | undefined => text?.replaceAll("\r\n", "\n");
  return {
    root,
    texts: new Map(texts.filter(([file, text]) => plain(text) !== plain(readText(file)))),
    files: [...names(root, "ls-files", "-z"), ...untracked].map((file) => `${root}/${file}`),
    forkPoint: commit === tip ? undefined : commit.slice(0, 7),
  };
}
