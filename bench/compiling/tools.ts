import { spawn, spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT, versionOf } from "../root.js";
import { listFiles, remove } from "../scratch.js";
import { sum } from "../statistics.js";

const PACKAGES = [
  "typescript",
  "ts-patch",
  "vite",
  "vitest",
  "fast-check",
  "@types/node",
  "@octokit/webhooks-types",
];

function execute(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

/** Installs the packed package as a user would, beside the versions of the tools that the checkout has. */
export function install(project: string, more: readonly string[] = []): void {
  const tarball = execute(
    ROOT,
    "npm",
    "pack",
    "--ignore-scripts",
    "--silent",
    "--pack-destination",
    project,
  ).trim();
  const pinned = PACKAGES.map((name) => `${name}@${versionOf(name)}`);
  execute(
    project,
    "npm",
    "install",
    "--ignore-scripts",
    "--prefer-offline",
    "--no-audit",
    `./${tarball}`,
    ...pinned,
    ...more,
  );
}

export interface Cost {
  /** Of CPU, in every process and thread. */
  seconds: number;
  /** The peak of the largest process. */
  megabytes: number;
  /** Seconds on the clock. */
  elapsed: number;
}

/** Runs Node under GNU time, which also counts the processes that it waits for. */
export function costOf(project: string, args: readonly string[], env: Record<string, string> = {}): Cost {
  const variables = Object.entries(env).map((pair) => pair.join("="));
  execute(
    project,
    "env",
    ...variables,
    "time",
    "-o",
    "cost.txt",
    "-f",
    "%U %S %M %e",
    process.execPath,
    ...args,
  );
  const [user, system, kilobytes, elapsed] = readFileSync(join(project, "cost.txt"), "utf8")
    .split(" ")
    .map(Number);
  return { seconds: user + system, megabytes: kilobytes / 1024, elapsed };
}

export const clearCaches = (project: string): void =>
  [".cache/arbitype", ".vite"].forEach((cache) => remove(join(project, "node_modules", cache)));

export interface Build {
  seconds: number;
  peakMegabytes: number;
  emittedKilobytes: number;
}

export function compile(project: string, compiler: "tsc" | "tspc", config: string): Build {
  const out = join(project, "out");
  remove(out);
  clearCaches(project);
  const { elapsed, megabytes } = costOf(project, [`node_modules/.bin/${compiler}`, "-p", config]);
  return {
    seconds: elapsed,
    peakMegabytes: megabytes,
    emittedKilobytes: sum(listFiles(out).map((name) => statSync(join(out, name)).size)) / 1024,
  };
}

/** What one library's tests cost, or those of them that match `filters`. */
export const vitest = (project: string, library: "arbitype" | "fast-check", ...filters: string[]): Cost =>
  costOf(project, ["node_modules/.bin/vitest", "run", "--config", `vitest.${library}.mjs`, ...filters]);

/** Starts a watch, and gives a function that makes an edit and returns the seconds until the tests have passed again. */
export async function watch(project: string, library: "arbitype" | "fast-check", filter: string) {
  const args = ["node_modules/.bin/vitest", "watch", "--config", `vitest.${library}.mjs`, filter];
  const child = spawn(process.execPath, args, { cwd: project });
  const passed = (): Promise<void> =>
    new Promise((resolve, reject) => {
      child.stdout.removeAllListeners("data").on("data", (text) => {
        if (String(text).includes("Waiting for file changes")) resolve();
        if (String(text).includes("Watching for file changes"))
          reject(new Error("The watched tests failed."));
      });
    });
  await passed();
  return {
    stop: () => child.kill(),
    async after(edit: () => void): Promise<number> {
      // The watcher needs a moment before it sees another change.
      await new Promise((resolve) => setTimeout(resolve, 500));
      const [done, start] = [passed(), performance.now()];
      edit();
      await done;
      return (performance.now() - start) / 1000;
    },
  };
}
