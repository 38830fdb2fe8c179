/**
 * Handles the stamp at the top of the file that `arbitype tables` writes. The stamp shows whether the database schema
 * has changed since the file was written.
 */
import { createHash } from "node:crypto";
import path from "node:path";
import type { PackageSettings, ReadFile } from "./package-settings.js";

export const TABLES_FILE = "arbitype.tables.ts";

const STAMP = /^\/\/ Schema: (\{.*\})\s*$/m;

/**
 * Records which files the tables file was generated from. Paths are glob patterns, relative to the package's folder.
 */
export interface Stamp {
  schema: string[];
  /** The project's other files that the database schema's files import. */
  imports?: string[];
  /**
   * A hash of the contents of the files in `schema` and `imports`. Modification times would not work, since a checkout
   * resets them.
   */
  digest: string;
}

export const stampLine = (stamp: Stamp): string => `// Schema: ${JSON.stringify(stamp)}`;

export function stampIn(text: string | undefined): Stamp | undefined {
  try {
    const stamp: Stamp = JSON.parse(STAMP.exec(text ?? "")?.[1] ?? "");
    return Array.isArray(stamp.schema) ? stamp : undefined;
  } catch {
    return undefined;
  }
}

export function filesMatching(folder: string, patterns: readonly string[]): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most packages have no tables, and never load it.
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  return globSync([...patterns], { cwd: folder, dot: true, expandDirectories: false }).sort();
}

export function digestOf(
  folder: string,
  { schema, imports = [] }: Omit<Stamp, "digest">,
  read: ReadFile,
): string {
  const texts = filesMatching(folder, [...schema, ...imports]).map(
    (name) => read(path.join(folder, name)) ?? "",
  );
  const text = texts.map((one) => one.replace(/^\ufeff|\r/g, "")).join("\0");
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/**
 * Returns a warning for each `arbitype.tables.ts` among the package's `strategies` whose database schema has changed
 * since it was written.
 */
export function staleTables({ strategies }: PackageSettings, read: ReadFile): string[] {
  return strategies
    .filter((file) => path.basename(file) === TABLES_FILE)
    .flatMap((file) => {
      const stamp = stampIn(read(file));
      return stamp && digestOf(path.dirname(file), stamp, read) !== stamp.digest
        ? `${TABLES_FILE} is older than ${stamp.schema[0]}, so rows may break their columns' rules. Run \`arbitype tables\`.`
        : [];
    });
}
