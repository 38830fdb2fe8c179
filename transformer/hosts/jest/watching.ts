import { invalidateWorkspaces } from "../../program/workspace.js";
import { SOURCE, stampOf } from "../../program/files.js";

/** Keeps `jest --watch` from running a test with the schemas of types that have since changed. */

const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^;"']*?\bfrom\s*["']([^"']+)["']/g;

/** The files that this process's output rests on, as they were then. */
const stamps = new Map<string, string>();
let edits = 0;

export function watch(dependencies: string[]): void {
  for (const file of dependencies) if (!stamps.has(file)) stamps.set(file, stampOf(file));
}

/**
 * A watch that runs in band keeps output in memory without asking for its key, for as long as the configuration reads
 * the same. So the configuration gets a count of the edits that matter, which Jest reads before each test file.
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

/** Jest keeps what `extract` found until this changes. */
export function getCacheKey(): string {
  return TYPE_IMPORT.source;
}
