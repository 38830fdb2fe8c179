import { readdirSync, type Dirent } from "node:fs";
import path from "node:path";
import { isDeclarationFile } from "../compiler/compiler.js";
import { ARITIES } from "../sites/calls.js";
import type { DiskCache } from "./cache.js";
import { hash, readText, settledStampOf, SOURCE, stampOf } from "./files.js";
import { isModule, scan } from "./scan.js";

type Kinds = Record<string, [stamp: string, isAmbient: boolean, isUser: boolean]>;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function isAmbient(file: string, text: string): boolean {
  // Ignores `/// <reference>` in a tool's config file, such as `vite.config.ts`. The tool's types are large and of no
  // use to a test.
  const bringsGlobals = isDeclarationFile(file)
    ? /^(?:\/\/\/\s*<reference|import\s*["'])/m.test(text)
    : /^\/\/\/\s*<reference/m.test(text) && !/\.config\.\w+$/.test(file);
  if (bringsGlobals) return true;
  if (isModule(file, text) && !/\b(?:global\s*[{/]|declare\s+module\b)/.test(text)) return false;
  const { isGlobal, references } = scan(file, text);
  return isGlobal || references.some(({ isAugmented }) => isAugmented);
}

const MENTION = new RegExp(String.raw`arbitype|\b(?:${Object.keys(ARITIES).join("|")})\s*[(<]`);

function isUser(file: string, text: string): boolean {
  return !isDeclarationFile(file) && MENTION.test(text);
}

/** Whether a walk of `root` visits `place`. A walk stays inside `root`, and skips dot folders and `node_modules`. */
export function isWalked(root: string, place: string): boolean {
  return !/(?:^|\/)(?:\.|node_modules(?:\/|$))/.test(path.posix.relative(root, place));
}

/** Lists and classifies a project's TypeScript files without a compiler, whether or not a test imports them. */
export class Survey {
  private readonly files: string[];
  /** A hash of the list of files, which changes when a file is added or removed. */
  readonly hash: string;
  private readonly key: string;
  private known: Kinds | undefined;

  /** Walks `root`, and also the `outlying` files and folders, which a walk of `root` would miss. */
  constructor(
    root: string,
    outlying: readonly string[],
    private readonly cache: DiskCache,
  ) {
    this.key = `survey ${root} ${outlying.join()}`;
    const files = new Set(outlying.filter((place) => SOURCE.test(place) && stampOf(place)));
    const folders = new Set([root, ...outlying]);
    for (const folder of folders) {
      for (const entry of entriesOf(folder)) {
        const file = `${folder}/${entry.name}`;
        if (!entry.isDirectory() && SOURCE.test(entry.name)) files.add(file);
        if (entry.isDirectory() && entry.name !== "node_modules" && !entry.name.startsWith("."))
          folders.add(file);
      }
    }
    this.files = [...files].sort();
    this.hash = hash(this.files.join());
  }

  /** Classifies each file. Only the files that changed since the cached survey are read. */
  private get kinds(): Kinds {
    if (this.known) return this.known;
    const { key } = this;
    const earlier = this.cache.read<Kinds>(key) ?? {};
    const kinds: Kinds = {};
    let hasChanged = false;
    for (const file of this.files) {
      kinds[file] = earlier[file];
      if (earlier[file]?.[0] === stampOf(file)) continue;
      const [stamp, text = ""] = [settledStampOf(file), readText(file)];
      kinds[file] = [stamp, isAmbient(file, text), isUser(file, text)];
      hasChanged = true;
    }
    if (hasChanged) this.cache.write(key, kinds);
    return (this.known = kinds);
  }

  /** The files that declare types which other files can use without an import. */
  get ambient(): string[] {
    const { kinds } = this;
    return this.files.filter((file) => kinds[file][1]);
  }

  /** The files that probably call arbitype. */
  get users(): string[] {
    const { kinds } = this;
    return this.files.filter((file) => kinds[file][2]);
  }
}
