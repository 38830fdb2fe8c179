/** Jest's `transform` for TypeScript, and its `dependencyExtractor`. */
import { hash, SOURCE, stampOf } from "../program/files.js";
import { hostOptions, invalidateWorkspaces, type RunnerOptions } from "../program/workspace.js";
import { hoistMocks } from "./jest-hoist.js";
import { transpile, type Dialect, type Output } from "./transpile.js";

/** The part of Jest's `TransformOptions` that is used. */
interface TransformOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
}

interface Transformer {
  getCacheKey(source: string, file: string, options: TransformOptions): string;
  process(source: string, file: string, options: TransformOptions): Output;
}

const MODULE: Dialect = { name: "jest module", module: "ESNext" };
const COMMONJS: Dialect = { name: "jest commonjs", module: "CommonJS", transformer: hoistMocks };
const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^;"']*?\bfrom\s*["']([^"']+)["']/g;

/** The files that this process's output rests on, as they were then. */
const stamps = new Map<string, string>();
let edits = 0;

function watch(dependencies: string[]): void {
  for (const file of dependencies) if (!stamps.has(file)) stamps.set(file, stampOf(file));
}

/**
 * A watch that runs in band keeps output in memory without asking for its key, for as long as the configuration reads
 * the same. So the configuration gets a count of the edits that matter, which Jest reads before each test file.
 */
function countEdits(): number | undefined {
  if ([...stamps].some(([file, stamp]) => stampOf(file) !== stamp)) {
    stamps.clear();
    invalidateWorkspaces();
    edits++;
  }
  return edits || undefined;
}

function createTransformer(config: RunnerOptions & { edits?: number } = {}): Transformer {
  const options = Object.fromEntries(Object.entries(config).filter(([name]) => name !== "edits"));
  Reflect.defineProperty(config, "edits", { get: countEdits, enumerable: true, configurable: true });
  const process: Transformer["process"] = (source, file, { config: { rootDir }, supportsStaticESM }) => {
    const dialect = supportsStaticESM ? MODULE : COMMONJS;
    const { code, map } = transpile(file, source, dialect, { ...hostOptions(options, rootDir), watch });
    return { code, map: Object.assign({ sourcesContent: [source] }, map, { sources: [file] }) };
  };
  return {
    process,
    getCacheKey: (source, file, given) =>
      hash(JSON.stringify([process(source, file, given), given.instrument, given.configString])),
  };
}

/** Adds the type-only imports that Jest leaves out, so that `--watch` runs a test again when its types change. */
function extract(code: string, file: string, usual: (code: string) => Set<string>): Set<string> {
  const typeOnly = SOURCE.test(file) ? [...code.matchAll(TYPE_IMPORT)].map((match) => match[1]) : [];
  return new Set([...usual(code), ...typeOnly]);
}

/** Jest keeps what `extract` found until this changes. */
function getCacheKey(): string {
  return TYPE_IMPORT.source;
}

export = { createTransformer, extract, getCacheKey };
