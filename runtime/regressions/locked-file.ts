import { entropy, nodeModule, now } from "../platform.js";

/** A claim (a writer's lock file) this old is removed even if its pid is alive: it is stuck, or the pid was reused. */
const STALE_MS = 5000;
const GIVE_UP_MS = 30_000;
/** The waits between these tries add up to about two seconds. */
const RENAME_TRIES = 20;

type Fs = typeof import("node:fs");

export function codeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

function isAlive(claim: string): boolean {
  try {
    return process.kill(parseInt(claim), 0);
  } catch (thrown) {
    return codeOf(thrown) === "EPERM";
  }
}

function ignoring(codes: string[], action: () => void): boolean {
  try {
    action();
    return true;
  } catch (thrown) {
    if (codes.includes(codeOf(thrown) as string)) return false;
    throw thrown;
  }
}

/** Like `mkdir -p`. Node's recursive `mkdir` loops for ever if it gets ENOENT although the parent exists. */
function makeFolder(fs: Fs, folder: string): void {
  const parent = (nodeModule("path") as typeof import("node:path")).dirname(folder);
  if (parent !== folder && !fs.existsSync(parent)) makeFolder(fs, parent);
  ignoring(["EEXIST"], () => fs.mkdirSync(folder));
}

function commit(fs: Fs, file: string, claim: string, change: (old: Uint8Array) => string | undefined): void {
  const text = change(fs.existsSync(file) ? fs.readFileSync(file) : new Uint8Array());
  if (text === undefined) return;
  // "r+" and the rename both fail if the claim was taken away, so a writer that lost the lock writes nothing.
  fs.writeFileSync(claim, text, { flag: "r+" });
  renameOver(fs, claim, file);
}

/** Renames `draft` to `file`, with retries: Windows refuses while a reader, such as a virus scanner, has it open. */
export function renameOver(fs: Fs, draft: string, file: string): void {
  for (
    let tries = 1;
    !ignoring(tries < RENAME_TRIES ? ["EPERM", "EACCES", "EBUSY"] : [], () => fs.renameSync(draft, file));
    tries++
  )
    sleep(10 * tries);
}

function sleep(ms: number): void {
  // jsdom hides the global `SharedArrayBuffer`, so take it from the main context.
  const shared = nodeModule("vm")?.runInThisContext("new SharedArrayBuffer(4)") as SharedArrayBuffer;
  Atomics.wait(new Int32Array(shared), 0, 0, ms);
}

/**
 * Replaces a file's text with the result of `change`. It is safe if others write too, or if the process is killed.
 *
 * Each writer creates a file, its claim, in the lock folder, and holds the lock while that is the only file there. The
 * new text is written to the claim, so one rename both publishes the text and frees the lock. Claims have unique names,
 * so removing a dead writer's claim cannot remove a live writer's.
 */
export function updateFile(path: string, change: (old: Uint8Array) => string | undefined): void {
  const fs = nodeModule("fs") as Fs;
  // Resolve symbolic links, since renaming onto one would replace the link and leave its target unchanged.
  const file = fs.existsSync(path) ? fs.realpathSync(path) : path;
  const lock = `${file}.lock`;
  const firstSeen = new Map<string, number>();
  for (const started = now(); now() - started < GIVE_UP_MS;) {
    const name = `${process.pid}-${entropy().toString(36).slice(2)}`;
    const claim = `${lock}/${name}`;
    let others: string[] = [];
    try {
      makeFolder(fs, lock);
      // Another writer may remove the folder or the claim at any moment.
      const done = ignoring(["ENOENT"], () => {
        // Add no claim while another exists, since it could not win and would only delay the next writer.
        if ((others = fs.readdirSync(lock)).length > 0) return;
        fs.writeFileSync(claim, "", { flag: "wx" });
        others = fs.readdirSync(lock).filter((other) => other !== name);
        if (others.length === 0) commit(fs, file, claim, change);
      });
      if (done && others.length === 0) return;
    } finally {
      ignoring(["ENOENT", "ENOTDIR", "EACCES", "EROFS"], () => fs.unlinkSync(claim));
      ignoring(["ENOENT", "ENOTDIR", "EACCES", "EROFS", "ENOTEMPTY", "EEXIST", "EPERM", "EBUSY"], () =>
        fs.rmdirSync(lock),
      );
    }
    for (const other of others) {
      if (!firstSeen.has(other)) firstSeen.set(other, now());
      if (!isAlive(other) || now() - (firstSeen.get(other) as number) > STALE_MS)
        fs.rmSync(`${lock}/${other}`, { force: true });
    }
    sleep(1 + entropy() * 20);
  }
  throw new Error(`other writers held ${lock} for ${GIVE_UP_MS / 1000} seconds`);
}
