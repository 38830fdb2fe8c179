/** Reads an earlier revision. It uses only git commands that write nothing, and that do not even refresh the index. */
import { spawnSync } from "node:child_process";
import { readlinkSync, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../../../runtime/commands.js";
import { normalise, readText } from "../../../transformer/program/files.js";

export const CODE = /\.[cm]?[jt]sx?$/;
/** Git's file modes for a symlink and a submodule. */
const [LINK, SUBMODULE] = ["120000", "160000"];
/** In bytes: the largest data file that is read from git. Both sides use the current version of a larger one. */
const LARGEST = 4_000_000;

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
  const output = git(
    root,
    ["cat-file", "--batch", "--follow-symlinks"],
    files.map((file) => `${commit}:${file}\n`).join(""),
  );
  if (output === undefined)
    throw new Error(`git could not read the files of ${commit}. In a partial clone, fetch them first.`);
  let at = 0;
  return files.map(() => {
    const end = output.indexOf("\n", at);
    const [, kind, size] = /^(?:\w+ )?(\w+) (\d+)$/.exec(output.toString("utf8", at, end)) ?? [];
    at = size === undefined ? end + 1 : end + 2 + Number(size);
    return kind === "blob" ? decodeText(output.subarray(end + 1, at - 1)) : undefined;
  });
}

export interface Revision {
  root: string;
  /** Maps each file that differs from the working tree to its old text, or to `undefined` if it did not exist. */
  texts: Map<string, string | undefined>;
  /** The files of the working tree that git does not ignore. */
  files: string[];
  /**
   * Set only if the `--base` revision has commits that HEAD lacks. The old side is then the merge base of the two, and
   * this is its short hash.
   */
  forkPoint: string | undefined;
}

/** Returns the text in `commit` of each file below `root` that has changed since, including files in submodules. */
function changedSince(root: string, commit: string): Revision["texts"] {
  const entries = names(root, "diff-index", "-z", "--raw", "--ignore-submodules=none", commit, "--");
  const listed = new Set(names(root, "ls-files", "-z", "--others", "--exclude-standard"));
  const texts: Revision["texts"] = new Map();
  for (let at = 0; at < entries.length; at += 2) {
    const [[mode, modeNow, id], file] = [entries[at].slice(1).split(" "), entries[at + 1]];
    const place = `${root}/${file}`;
    if (mode === SUBMODULE) {
      if (modeNow !== SUBMODULE || !git(place, ["cat-file", "-e", id]))
        throw new Error(
          `The submodule ${file} has moved, and git does not have its old commit ${id.slice(0, 7)}. Fetch it there.`,
        );
      for (const [inner, text] of changedSince(place, id)) texts.set(inner, text);
    } else if (
      mode !== LINK ||
      modeNow !== LINK ||
      line(root, "cat-file", "blob", id) !== readlinkSync(place)
    ) {
      listed.add(file);
    }
  }
  const isRead = (file: string): boolean =>
    !/\n|(?:^|\/)node_modules\//.test(file) &&
    (CODE.test(file) || (statSync(path.join(root, file), { throwIfNoEntry: false })?.size ?? 0) < LARGEST);
  const files = [...listed].filter(isRead);
  const plain = (text: string | undefined): string | undefined => text?.replaceAll("\r\n", "\n");
  for (const [at, text] of textsIn(root, commit, files).entries())
    if (plain(text) !== plain(readText(`${root}/${files[at]}`))) texts.set(`${root}/${files[at]}`, text);
  return texts;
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
  return {
    root,
    texts: changedSince(root, commit),
    files: [...names(root, "ls-files", "-z", "--recurse-submodules"), ...untracked].map(
      (file) => `${root}/${file}`,
    ),
    forkPoint: commit === tip ? undefined : commit.slice(0, 7),
  };
}
