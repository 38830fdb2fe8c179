import { createHash } from "node:crypto";
import { existsSync, readFileSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../../runtime/regressions/format.js";

export const SOURCE = /\.[cm]?tsx?$/;

/** TypeScript that belongs to the project, and not to an installed package. */
export function isProjectSource(file: string): boolean {
  return SOURCE.test(file) && path.isAbsolute(file) && !/[\\/]node_modules[\\/]/.test(file);
}

export function normalise(file: string): string {
  return path.resolve(file).split(path.sep).join("/");
}

/** The path from `folder` to `file`, with forward slashes on every system. */
export function shownFrom(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, "/");
}

/** Reads a file's text without its byte-order mark. Returns `undefined` if the file cannot be read. */
export function readText(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file));
  } catch {
    return undefined;
  }
}

export function findUp(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  if (existsSync(file)) return file;
  return path.dirname(folder) === folder ? undefined : findUp(path.dirname(folder), name);
}

export function hash(text: string): string {
  return createHash("sha1").update(text).digest("base64url");
}

export function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function stampFrom(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

/**
 * A fingerprint of a file's metadata, which changes whenever the file does and is far cheaper than reading it. It is
 * empty if the file is missing.
 */
export function stampOf(file: string): string {
  return stampFrom(statsOf(file));
}

/** The coarsest timestamp resolution of any file system, in milliseconds. */
const TICK = 2000;

/**
 * A stamp that is safe to cache. Take it before reading the file. A file that changed within the last `TICK` could
 * change again and keep its stamp, so it gets "?", which never matches.
 */
export function settledStampOf(file: string): string {
  const stats = statsOf(file);
  return stats && Date.now() - stats.ctimeMs < TICK ? "?" : stampFrom(stats);
}
