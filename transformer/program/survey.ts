import { readdirSync, type Dirent } from "node:fs";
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

/** Walks `root`. Only files that changed since the last survey are read. */
export function survey(root: string, cache: DiskCache): Survey {
  const known = cache.read<Kinds>(`survey ${root}`) ?? {};
  const kinds: Kinds = {};
  const configs: string[] = [];
  let changed = false;
  for (const folders = [root]; folders.length > 0;) {
    const folder = folders.pop() as string;
    for (const entry of entriesOf(folder)) {
      const file = `${folder}/${entry.name}`;
      if (entry.isDirectory()) {
        if (entry.name !== "node_modules" && !entry.name.startsWith(".")) folders.push(file);
      } else if (/^tsconfig.*\.json$/.test(entry.name)) {
        configs.push(file);
      } else if (SOURCE.test(entry.name)) {
        const stamp = stampOf(file);
        const text = known[file]?.[0] === stamp ? undefined : (readText(file) ?? "");
        changed ||= text !== undefined;
        const isAmbient = (source: string): boolean =>
          /\bdeclare\s+(?:global|module)\b/.test(source) ||
          !/(?:^|[;}]|\*\/)[ \t]*(?:import|export)\b/m.test(source) ||
          (/^(?![ \t]).*\bdeclare\s+namespace\b/m.test(source) && !/^(?:import|export)\b/m.test(source));
        kinds[file] =
          text === undefined
            ? known[file]
            : [
                stamp,
                isAmbient(text),
                !file.endsWith(".d.ts") &&
                  /arbitype|\b(?:forAll|check|property|anyWith|any|register)\s*[(<]/.test(text),
              ];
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
