/**
 * People edit a function and run the same test file again. So while the runner starts, a thread of our own brings the
 * files of the last run up to date in the disk cache. If this run turns out to want others, only that work is lost.
 */
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { isDeclarationFile, isProjectSource, readText } from "../program/files.js";
import { DiskCache } from "../program/cache.js";
import { type HostOptions, workspaceOf } from "../program/workspace.js";

/** More than these make a whole suite, which is better served by one program in the runner's own thread. */
const MOST_FILES = 4;
const KEY = "latest run";

interface LatestRun {
  host: HostOptions;
  files: string[];
}

/** Settles when the cache is ready. `undefined` if it is already. */
export function takeHeadStart(): Promise<unknown> | undefined {
  const latest = new DiskCache(process.cwd()).read<LatestRun>(KEY);
  const isStale = (file: string): boolean =>
    !workspaceOf(file, latest?.host).isCached(file, readText(file) ?? "");
  if (latest === undefined || latest.files.length > MOST_FILES || !latest.files.some(isStale))
    return undefined;
  const worker = new Worker(__filename, { workerData: { [KEY]: latest }, execArgv: [] });
  // An error will show again, and in its place, when the runner asks for the file.
  return new Promise((resolve) => worker.on("message", resolve).on("error", resolve).on("exit", resolve));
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
