/** Jest's `transform` for TypeScript, and its `dependencyExtractor`. */
import * as configuring from "./jest/config.js";
import { checkFlag } from "../../runtime/values/arguments.js";
import { chained, defaultEntry, load } from "./jest/chain.js";
import { hash, SOURCE } from "../program/files.js";
import type { Output } from "./output.js";
import type { SyncTransformer, TransformEntry, TransformOptions } from "./jest/transformer.js";
import { hoistMocks } from "./jest/hoist.js";
import { hostOptions, type RunnerOptions } from "../program/config/plugin-options.js";
import * as watching from "./jest/watching.js";
import { announce, rewriteText } from "./rewriting.js";
import { type Dialect, transpile } from "./transpile.js";

interface JestOptions extends RunnerOptions {
  /** `false` leaves compiling to the next transform that matches the file. */
  compile?: boolean;
}

// Copies these into local names, or else Node would not detect them as named exports when this module is imported.
const { extract, getCacheKey, countEdits, watch } = watching;
const { withArbitype } = configuring;

const MODULE: Dialect = { name: "jest module", module: "ESNext" };
const COMMONJS: Dialect = { name: "jest commonjs", module: "CommonJS", transformer: hoistMocks };

function compiler(options: RunnerOptions): SyncTransformer {
  const process: SyncTransformer["process"] = (source, file, { config: { rootDir }, supportsStaticESM }) => {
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

/** The `transform` entry that Jest would use for `file` if ours were not configured. */
function entryFor(file: string, { config }: TransformOptions): TransformEntry | undefined {
  const others = config.transform.filter(([, module]) => module !== __filename);
  const entries = others.length > 0 ? others : [defaultEntry(config.rootDir)];
  return entries.find(([pattern]) => new RegExp(pattern).test(file));
}

function rewriter(options: RunnerOptions): SyncTransformer {
  return chained({
    edit(source, file, given) {
      if (entryFor(file, given) === undefined && SOURCE.test(file)) return undefined;
      const loading = given.supportsStaticESM ? "import" : "require";
      return rewriteText(file, source, { ...hostOptions(options, given.config.rootDir), loading, watch });
    },
    next(file, given) {
      const entry = entryFor(file, given);
      if (entry) return load(entry, given);
      // Compiles a TypeScript file ourselves if no other transform matches it.
      return SOURCE.test(file) ? { transformer: compiler(options), options: given } : undefined;
    },
  });
}

function createTransformer(
  config?: JestOptions & { compile?: true; edits?: number },
): SyncTransformer<Output>;
function createTransformer(config?: JestOptions & { edits?: number }): SyncTransformer;
function createTransformer(config: JestOptions & { edits?: number } = {}): SyncTransformer {
  const { compile = true, edits: _, ...options } = config;
  checkFlag(compile, "arbitype: the option `compile`");
  Reflect.defineProperty(config, "edits", { get: countEdits, enumerable: true, configurable: true });
  announce("jest");
  return compile ? compiler(options) : rewriter(options);
}

export = { createTransformer, extract, getCacheKey, withArbitype };
