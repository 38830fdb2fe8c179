/**
 * People edit a function and run the same test file again. So while the runner starts, a thread of our own brings the
 * files of the last run up to date in the disk cache, or with no last run, those that the command names. If this run turns out to want others, only that work is lost.
 */
import path from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { isDeclarationFile, isProjectSource, normalise, readText } from "../program/files.js";
import { DiskCache } from "../program/cache.js";
import { type HostOptions, workspaceOf } from "../program/workspace.js";

/** More than these make a whole suite, which is better served by one program in the runner's own thread. */
const MOST_FILES = 4;
/** In megabytes. Nearly all that the parser makes stays alive, so frequent collections only copy it about. */
const YOUNG_HEAP = 192;
const KEY = "latest run";

interface LatestRun {
  host: HostOptions;
  files: string[];
}

/** Settles when the cache is ready. `undefined` if it is already. */
function prepare(run: LatestRun): Promise<unknown> | undefined {
  const isStale = (file: string): boolean =>
    !workspaceOf(file, run.host).isCached(file, readText(file) ?? "");
  if (run.files.length > MOST_FILES || !run.files.some(isStale)) return undefined;
  const worker = new Worker(__filename, {
    workerData: { [KEY]: run },
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP },
  });
  // An error will show again, and in its place, when the runner asks for the file.
  return new Promise((resolve) => worker.on("message", resolve).on("error", resolve).on("exit", resolve));
}

export function takeHeadStart(): Promise<unknown> | undefined {
  const latest = new DiskCache(process.cwd()).read<LatestRun>(KEY);
  return latest && prepare(latest);
}

/** For a first run, which has to wait for the options of `host`. */
export function takeFirstHeadStart(root: string, host: HostOptions): Promise<unknown> | undefined {
  if (new DiskCache(process.cwd()).read(KEY)) return undefined;
  const filters = process.argv.slice(2).filter((word) => /^[^-].*[./]/.test(word));
  const { users } = workspaceOf(normalise(path.join(root, "any.ts")), host);
  const named = users.filter((file) => filters.some((filter) => file.includes(filter.replace(/^\.\//, ""))));
  // A test for another library may look like a user too.
  const isOurs = (file: string): boolean => /["']arbitype\b/.test(readText(file) ?? "");
  const asked = named.length > 0 ? named : users;
  return asked.length > MOST_FILES ? undefined : prepare({ host, files: asked.filter(isOurs) });
}

const files = new Set<string>();

/** Notes a file that this run has rewritten. */
export function noteForNextRun(file: string, host: HostOptions): void {
  if (files.size > MOST_FILES || files.has(file)) return;
  new DiskCache(process.cwd()).write(KEY, { host, files: [...files.add(file)] } satisfies LatestRun);
}

const given = isMainThread ? undefined : (workerData as Record<string, LatestRun> | undefined)?.[KEY];
for (const file of given?.files ?? []) {
  const workspace = workspaceOf(file, given?.host);
  // The files that it reaches come to the plugin too.
  const { dependencies } = workspace.outcomeFor(file, readText(file) ?? "");
  for (const other of dependencies.filter((name) => isProjectSource(name) && !isDeclarationFile(name)))
    workspaceOf(other, given?.host).outcomeFor(other, readText(other) ?? "");
}
if (given) parentPort?.postMessage("ready");
