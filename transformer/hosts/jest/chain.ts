/** Edits a file's text, and then hands it to the transformer that Jest would have used. */
import { createRequire } from "node:module";
import path from "node:path";
import type MagicString from "magic-string";
import { hash } from "../../program/files.js";
import { sourceMapOf } from "../rewriting.js";
import { memo } from "../../compiler/compiler.js";
import type {
  SyncTransformer,
  Transformed,
  TransformEntry,
  Transformer,
  TransformOptions,
} from "./transformer.js";

/** A transformer, with the options that Jest would give it. */
export interface Next {
  transformer: Transformer;
  options: TransformOptions;
}

export interface Chain {
  edit(source: string, file: string, options: TransformOptions): MagicString | undefined;
  /** Returns the transformer to run next, or `undefined` if the file runs without being compiled. */
  next(file: string, options: TransformOptions): Next | undefined;
}

const INLINE_MAP = /\/\/# sourceMappingURL=data:[^,\n]*base64,(\S*)\s*$/;
const loaded = new WeakMap<object, Map<string, Transformer>>();

/** Loads and caches the transformer for an entry of Jest's `transform` option. */
export function load([pattern, module, config]: TransformEntry, options: TransformOptions): Next {
  const ofProject = memo(loaded, options.config.transform, () => new Map<string, Transformer>());
  const transformer = memo(ofProject, pattern + module, () => {
    type Exported = Transformer & { createTransformer?(config: object): Transformer };
    const exports = createRequire(module)(module) as Exported & { default?: Exported };
    const exported = exports.default ?? exports;
    const made = exported.createTransformer?.(config) ?? exported;
    if (made instanceof Promise)
      throw new Error(
        `arbitype cannot wait for the async \`createTransformer\` of ${module}.\n  Give files with properties a pattern of their own in \`transform\`, with "arbitype/jest" as the compiler.`,
      );
    return made;
  });
  return { transformer, options: { ...options, transformerConfig: config } };
}

/**
 * Jest's default `transform` entry, which uses babel-jest. It is resolved through Jest's own packages first, since a
 * strict package manager hides it from the project.
 */
export function defaultEntry(rootDir: string): TransformEntry {
  const through = (names: string[]): string =>
    names.reduce((from, name) => createRequire(from).resolve(name), path.join(rootDir, "package.json"));
  const entry = (module: string): TransformEntry => [String.raw`\.[jt]sx?$`, module, {}];
  try {
    return entry(through(["jest", "jest-cli", "jest-config", "babel-jest"]));
  } catch {
    return entry(through(["babel-jest"]));
  }
}

/** Composes the compiler's source map with the map of our edits, so that it points to the file as the user wrote it. */
function withOriginalPlaces(result: Transformed, edited: MagicString, file: string): Transformed {
  const inline = INLINE_MAP.exec(result.code);
  const outer = result.map ?? (inline && Buffer.from(inline[1], "base64").toString());
  if (!outer) return result;
  // Loads the package with `require`, since TypeScript 6 cannot parse its declarations.
  const remapping = createRequire(__filename)("@jridgewell/remapping") as (
    maps: unknown[],
    load: () => null,
  ) => object;
  const composed = remapping([outer, sourceMapOf(edited, file)], () => null);
  const map = JSON.stringify({ ...composed, sources: [file] });
  const comment = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;
  return { code: result.code.replace(INLINE_MAP, comment), map };
}

export function chained({ edit, next }: Chain): SyncTransformer {
  let latest: Transformer | undefined;

  function prepare(
    source: string,
    file: string,
    given: TransformOptions,
  ): {
    transformer: Transformer;
    args: [string, string, TransformOptions];
    isDone(result: Transformed): boolean;
    finish(result: Transformed): Transformed;
  } {
    const edited = edit(source, file, given);
    const { transformer, options } = next(file, given) ?? {
      transformer: { process: (code) => ({ code }) } satisfies Transformer,
      options: given,
    };
    return {
      transformer,
      args: [edited?.toString() ?? source, file, options],
      // False if our edits are missing from the output, so the file needs compiling again. ts-jest reads a file from
      // disk the first time, and uses the text passed to it only on later calls.
      isDone: ({ code }) => edited === undefined || /\b__(?:arbitype|covAttach)\b/.test(code),
      finish(result) {
        latest = transformer;
        return edited ? withOriginalPlaces(result, edited, file) : result;
      },
    };
  }

  const keyOf = (
    [text, file, options]: [string, string, TransformOptions],
    own: string | undefined,
  ): string => hash(JSON.stringify([text, file, options.instrument, own ?? options.configString]));

  return {
    // Jest reads this just after transforming each file, so it reports on the transformer that ran last.
    get canInstrument() {
      return latest?.canInstrument;
    },
    getCacheKey(...given) {
      const { transformer, args } = prepare(...given);
      return keyOf(args, transformer.getCacheKey?.(...args));
    },
    async getCacheKeyAsync(...given) {
      const { transformer, args } = prepare(...given);
      return keyOf(
        args,
        await (transformer.getCacheKeyAsync?.(...args) ?? transformer.getCacheKey?.(...args)),
      );
    },
    process(...given) {
      const { transformer, args, isDone, finish } = prepare(...given);
      if (!transformer.process)
        throw new Error(`The transformer of ${given[1]} is async, so it needs \`import\`.`);
      const first = transformer.process(...args);
      return finish(isDone(first) ? first : transformer.process(...args));
    },
    async processAsync(...given) {
      const { transformer, args, isDone, finish } = prepare(...given);
      const compile = async (): Promise<Transformed> =>
        (await (transformer.processAsync?.(...args) ?? transformer.process?.(...args))) as Transformed;
      const first = await compile();
      return finish(isDone(first) ? first : await compile());
    },
  };
}
