import { readdirSync, type Dirent } from "node:fs";
import path from "node:path";
import type { DiskCache } from "./cache.js";
import { readText, SOURCE, stampOf } from "./files.js";

/** What can be known of a project's files without a compiler. */
export interface Survey {
  /** Files that declare types with no import needed to see them. */
  ambient: string[];
  /** Files that probably call arbitype. */
  users: string[];
  configs: string[];
}

type Kinds = Record<string, [stamp: string, isAmbient: boolean, isUser: boolean]>;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function isAmbient(file: string, text: string): boolean {
  // A tool's configuration refers to that tool's types, which are large and of no use to a test.
  const bringsGlobals = /\.d\.[cm]?ts$/.test(file)
    ? /^(?:\/\/\/\s*<reference|import\s*["'])/m.test(text)
    : /^\/\/\/\s*<reference/m.test(text) && !/\.config\.\w+$/.test(file);
  return (
    bringsGlobals ||
    /\bdeclare\s+(?:global|module)\b/.test(text) ||
    !/(?:^|[;}]|\*\/)[ \t]*(?:import|export)\b/m.test(text) ||
    (/^(?![ \t]).*\bdeclare\s+namespace\b/m.test(text) && !/^(?:import|export)\b/m.test(text))
  );
}

function isUser(file: string, text: string): boolean {
  return (
    !file.endsWith(".d.ts") &&
    /arbitype|\b(?:forAll|check|property|anyWith|any|register|registerFields|fromSchema|fromClass)\s*[(<]/.test(
      text,
    )
  );
}

/** Whether a walk from `root` comes to `place`. */
export function isWalked(root: string, place: string): boolean {
  return !/(?:^|\/)(?:\.|node_modules(?:\/|$))/.test(path.posix.relative(root, place));
}

/** Walks `root`, and the `outlying` files and folders. Only files that changed since the last survey are read. */
export function survey(root: string, outlying: readonly string[], cache: DiskCache): Survey {
  const known = cache.read<Kinds>(`survey ${root}`) ?? {};
  const kinds: Kinds = {};
  const configs: string[] = [];
  let changed = false;
  const classify = (file: string): void => {
    const stamp = stampOf(file);
    const text = known[file]?.[0] === stamp ? undefined : (readText(file) ?? "");
    changed ||= text !== undefined;
    if (stamp)
      kinds[file] = text === undefined ? known[file] : [stamp, isAmbient(file, text), isUser(file, text)];
  };
  outlying.filter((place) => SOURCE.test(place)).forEach(classify);
  const folders = new Set([root, ...outlying]);
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const file = `${folder}/${entry.name}`;
      if (entry.isDirectory()) {
        if (entry.name !== "node_modules" && !entry.name.startsWith(".")) folders.add(file);
      } else if (/^tsconfig.*\.json$/.test(entry.name)) {
        configs.push(file);
      } else if (SOURCE.test(entry.name)) {
        classify(file);
      }
    }
  }
  if (changed) cache.write(`survey ${root}`, kinds);
  const files = Object.keys(kinds).sort();
  return {
    ambient: files.filter((file) => kinds[file][1]),
    users: files.filter((file) => kinds[file][2]),
    configs: configs.sort(),
  };
}
