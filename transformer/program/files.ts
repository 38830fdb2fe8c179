import { createHash } from "node:crypto";
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../../runtime/regressions/format.js";

export const SOURCE = /\.[cm]?tsx?$/;

/** TypeScript that belongs to the project, and not to an installed package. */
export function isProjectSource(file: string): boolean {
  return SOURCE.test(file) && path.isAbsolute(file) && !/[\\/]node_modules[\\/]/.test(file);
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.(?:[cm]?ts|\w+\.ts)$/.test(file);
}

export function normalise(file: string): string {
  return path.resolve(file).split(path.sep).join("/");
}

/** The path from `folder` to `file`, with forward slashes on every system. */
export function shownFrom(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, "/");
}

/** Without its byte-order mark. `undefined` if it cannot be read. */
export function readText(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file));
  } catch {
    return undefined;
  }
}

export function hash(text: string): string {
  return createHash("sha1").update(text).digest("base64url");
}

/** A file's text. After one slash it is the names in that folder, and after two it is where the path's links lead. */
export function contentOf(file: string): string | undefined {
  if (!file.endsWith("/")) return readText(file);
  try {
    return file.endsWith("//") ? realpathSync.native(file.slice(0, -2)) : readdirSync(file).sort().join("\n");
  } catch {
    return undefined;
  }
}

/** Empty for a file that is missing. */
export function hashOfFile(file: string): string {
  const text = contentOf(file);
  return text === undefined ? "" : hash(text);
}

/** Changes whenever the file does, and is far cheaper than reading it. Empty for a file that is missing. */
export function stampOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  } catch {
    return "";
  }
}
