import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Runs `work` in a temporary folder, and removes the folder afterwards. */
export function inScratch<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "arbitype-bench-"));
  let result: T | undefined;
  try {
    result = work(folder);
    return result instanceof Promise ? (result.finally(() => remove(folder)) as T) : result;
  } finally {
    if (!(result instanceof Promise)) remove(folder);
  }
}

export const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** The files at any depth, relative to `folder`. */
export const listFiles = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
