/** Finds a package's database schema. The results are glob patterns, relative to the package's folder. */
import path from "node:path";
import { escapePath, isDynamicPattern } from "tinyglobby";
import { filesMatching } from "../../transformer/compiler/tables-file.js";
import { readText, shownFrom, statsOf } from "../../transformer/program/files.js";

const CONFIGS = "{prisma.config,.config/prisma,drizzle.config}.{ts,mts,cts,js,mjs,cjs,json}";
const USUAL_PLACES = ["prisma/schema.prisma", "schema.prisma", "prisma/schema"];

/** Converts `written`, a file, folder or pattern that is relative to `from`, into a glob pattern relative to `root`. */
export function patternFor(root: string, from: string, written: string): string {
  const place = path.resolve(from, written);
  const stats = statsOf(place);
  const name = shownFrom(root, place);
  if (!stats) return isDynamicPattern(written) ? name : escapePath(name);
  if (!stats.isDirectory()) return escapePath(name);
  const prefix = name === "" ? "" : `${escapePath(name)}/`;
  return filesMatching(root, [`${prefix}**/*.prisma`]).length > 0
    ? `${prefix}**/*.prisma`
    : `${prefix}*.{ts,mts,cts,js,mjs,cjs}`;
}

/**
 * Returns the paths under the key `schema` in a configuration file. The file is searched as text instead of being run,
 * since running it usually needs the database's URL.
 */
function writtenIn(config: string): string[] {
  const text = (readText(config) ?? "").replace(/^\s*\/\/.*/gm, "");
  const [, call, value = ""] =
    /\bschema["']?\s*:\s*([\w.]+\()?(\[[^\]]*\]|(?<=\()[^)]*|["'`][^"'`]*["'`])/.exec(text) ?? [];
  const strings = [...value.matchAll(/["'`]([^"'`]+)["'`]/g)].map(([, string]) => string);
  return call && strings.length > 0 ? [path.join(...strings)] : strings;
}

export function findSchema(root: string, manifest: { prisma?: { schema?: string } }): string[] | undefined {
  const configured = filesMatching(root, [CONFIGS]).map((name) => path.join(root, name));
  const candidates = [
    ...configured.map((file) =>
      writtenIn(file).map((written) => patternFor(root, path.dirname(file), written)),
    ),
    ...[manifest.prisma?.schema ?? [], USUAL_PLACES]
      .flat()
      .map((written) => [patternFor(root, root, written)]),
  ];
  return candidates.find((patterns) => patterns.length > 0 && filesMatching(root, patterns).length > 0);
}
