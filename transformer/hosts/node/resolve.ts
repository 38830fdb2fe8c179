import { statSync } from "node:fs";
import path from "node:path";
import type * as ts from "typescript";
import { isProjectSource, normalise } from "../../program/files.js";
import { workspaceOf } from "../../program/workspace.js";

const EXTENSIONS = [".ts", ".tsx", ".js", ".json"];
const SOURCES_OF: Record<string, string[]> = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

function isFile(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // `statSync` still throws if a folder in the path is really a file.
    return false;
  }
}

/** The TypeScript file that would be compiled to `file`. */
export function sourceOf(file: string): string | undefined {
  const extension = path.extname(file);
  return SOURCES_OF[extension]?.map((other) => file.slice(0, -extension.length) + other).find(isFile);
}

function fileAt(place: string): string | undefined {
  const guesses = [place, ...EXTENSIONS.map((extension) => place + extension)];
  // Tries index files only if the folder has no package.json. Otherwise Node finds the entry that it names.
  if (!isFile(path.join(place, "package.json")))
    guesses.push(...EXTENSIONS.map((extension) => path.join(place, `index${extension}`)));
  return sourceOf(place) ?? guesses.find(isFile);
}

/** The candidate paths for `specifier` under `paths` and `baseUrl`. An exact pattern wins, then the longest prefix. */
function placesFor(specifier: string, { paths = {}, baseUrl, pathsBasePath }: ts.CompilerOptions): string[] {
  const [best] = Object.keys(paths)
    .flatMap((pattern) => {
      const [prefix, suffix] = pattern.split("*");
      if (suffix === undefined) return pattern === specifier ? { pattern, rank: Infinity, star: "" } : [];
      const rest = specifier.slice(prefix.length);
      return specifier.startsWith(prefix) && rest.endsWith(suffix)
        ? { pattern, rank: prefix.length, star: rest.slice(0, rest.length - suffix.length) }
        : [];
    })
    .sort((a, b) => b.rank - a.rank);
  if (best === undefined) return baseUrl ? [path.join(baseUrl, specifier)] : [];
  return paths[best.pattern]
    .filter((target) => !/\.d\.[cm]?ts$/.test(target))
    .map((target) => path.resolve(baseUrl ?? String(pathsBasePath), target.split("*").join(best.star)));
}

/** Resolves an import in `importer` as TypeScript would. Returns `undefined` to leave the resolution to Node. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (/[\\/]node_modules[\\/]/.test(importer)) return undefined;
  if (/^\.\.?(?:\/|$)/.test(specifier) || path.isAbsolute(specifier)) {
    const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
    const place = path.resolve(path.dirname(importer), specifier) + (isFolder ? path.sep : "");
    if (isProjectSource(importer)) return fileAt(place);
    // An import in a JavaScript file resolves to TypeScript only if Node's own rules would find no file.
    const found = isFile(place) || isFile(`${place}.js`) ? undefined : fileAt(place);
    return found && isProjectSource(found) ? found : undefined;
  }
  if (!isProjectSource(importer)) return undefined;
  const file = normalise(importer);
  return placesFor(specifier, workspaceOf(file).optionsOf(file))
    .map(fileAt)
    .find((found) => found && !/[\\/]node_modules[\\/]/.test(found));
}
