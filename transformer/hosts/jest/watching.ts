/** Keeps `jest --watch` from running a test with the schemas of types that have since changed. */
import { invalidateWorkspaces } from "../../program/workspace.js";
import { SOURCE, stampOf } from "../../program/files.js";

const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^;"']*?\bfrom\s*["']([^"']+)["']/g;

/** Maps each file that this process's output depends on to its stamp when it was first used. */
const stamps = new Map<string, string>();
let edits = 0;

export function watch(dependencies: string[]): void {
  for (const file of dependencies) if (!stamps.has(file)) stamps.set(file, stampOf(file));
}

/**
 * Counts how often the watched files have changed, or returns `undefined` if they have not. With `--watch --runInBand`,
 * Jest reuses output from memory without asking for its cache key, as long as the configuration is unchanged. So this
 * count is exposed in the configuration, which Jest reads before each test file.
 */
export function countEdits(): number | undefined {
  if ([...stamps].some(([file, stamp]) => stampOf(file) !== stamp)) {
    stamps.clear();
    invalidateWorkspaces();
    edits++;
  }
  return edits || undefined;
}

/** Adds the type-only imports that Jest leaves out, so that `--watch` runs a test again when its types change. */
export function extract(code: string, file: string, usual: (code: string) => Set<string>): Set<string> {
  const typeOnly = SOURCE.test(file) ? [...code.matchAll(TYPE_IMPORT)].map((match) => match[1]) : [];
  return new Set([...usual(code), ...typeOnly]);
}

/** Jest caches the results of `extract` until this key changes. */
export function getCacheKey(): string {
  return TYPE_IMPORT.source;
}
