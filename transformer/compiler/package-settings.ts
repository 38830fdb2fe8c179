/** Reads and validates the "arbitype" key of package.json. */
import path from "node:path";
import { nearest } from "./spelling.js";
import { LATEST_EDITION } from "../../runtime/editions.js";
import { CompileError } from "./compiler.js";
import { checked, PACKAGE_OPTIONS } from "../../runtime/run/options.js";

export interface PackageSettings {
  /** The path of the package.json that has the "arbitype" key, or where the key belongs if it is missing. */
  manifest?: string;
  edition?: number;
  /** The absolute paths of the files whose `register` calls apply to the whole package. */
  strategies: string[];
  options?: object;
}

export type ReadFile = (file: string) => string | undefined;

const KEYS = ["edition", "strategies", ...PACKAGE_OPTIONS];

function validated(given: unknown, manifest: string): PackageSettings {
  const refuse = (problem: string, wayOut: string): CompileError =>
    new CompileError(
      `In the key "arbitype" of ${path.relative(process.cwd(), manifest)}: ${problem}\n  ${wayOut}`,
    );
  if (given?.constructor !== Object)
    throw refuse(
      `${JSON.stringify(given)} is not an object.`,
      `Write \`"arbitype": { "edition": ${LATEST_EDITION} }\`.`,
    );
  const unknown = Object.keys(given).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    const meant = nearest(unknown, KEYS);
    throw refuse(
      `\`${unknown}\` is no setting.`,
      meant ? `Did you mean \`${meant}\`?` : `Choose from ${KEYS.join(", ")}.`,
    );
  }
  const { edition, strategies = [], ...options } = given as { edition?: number; strategies?: unknown };
  if (edition !== undefined && !(Number.isInteger(edition) && edition >= 1 && edition <= LATEST_EDITION))
    throw refuse(
      `\`edition\` is ${JSON.stringify(edition)}.`,
      `Write a number from 1 to ${LATEST_EDITION}, or upgrade arbitype for a later one.`,
    );
  const files = [strategies].flat();
  if (!files.every((file) => typeof file === "string"))
    throw refuse(
      `\`strategies\` is ${JSON.stringify(strategies)}.`,
      "Write a file's path, or a list of them.",
    );
  try {
    checked(options, PACKAGE_OPTIONS);
  } catch (thrown) {
    throw refuse((thrown as Error).message, "Change or remove it.");
  }
  return {
    manifest,
    edition,
    strategies: files.map((file) => path.resolve(path.dirname(manifest), file).split(path.sep).join("/")),
    options: Object.keys(options).length > 0 ? options : undefined,
  };
}

/**
 * Reads the settings of the package that contains `folder`. Skips a package.json that has neither a name nor our key,
 * such as one that only sets a folder's `type`.
 */
export function packageSettings(folder: string, read: ReadFile): PackageSettings {
  const manifest = path.posix.join(folder, "package.json");
  let contents: { name?: unknown; arbitype?: unknown } | null;
  try {
    contents = JSON.parse(read(manifest)?.replace(/^\ufeff/, "") ?? "{}");
  } catch (thrown) {
    throw new CompileError(
      `${path.relative(process.cwd(), manifest)} is not JSON: ${(thrown as Error).message}.\n  Fix it.`,
    );
  }
  if (contents?.arbitype !== undefined) return validated(contents.arbitype, manifest);
  if (contents?.name !== undefined) return { manifest, strategies: [] };
  const parent = path.posix.dirname(folder);
  return parent === folder || parent === "." ? { strategies: [] } : packageSettings(parent, read);
}
