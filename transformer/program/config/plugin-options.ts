/** The hosts' options. Users' compilers check these declarations, so they must not use types from `typescript`. */
import path from "node:path";

export interface PluginOptions {
  /** Files whose `register` calls apply to every test. */
  strategies?: string | readonly string[];
}

/** Resolves the paths in the `strategies` option against `folder`. */
export function strategyFiles({ strategies = [] }: PluginOptions, folder: string): string[] {
  const files: unknown[] = [strategies].flat();
  if (!files.every((file) => typeof file === "string"))
    throw new TypeError("arbitype: the option `strategies` must be a list of file paths.");
  return files.map((file) => path.resolve(folder, file).split(path.sep).join("/"));
}

export function checkOptionNames(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown)
    throw new TypeError(
      `arbitype: \`${unknown}\` is no option of the plugin. Choose from ${known.join(", ")}.`,
    );
}

/** One of a bundler's aliases, as plain data. */
export interface Alias {
  pattern: string;
  flags: string;
  replacement: string;
  /** The project's root. A `replacement` such as "/src" is also tried as a path relative to this folder. */
  root: string;
}

export interface HostOptions {
  /** The absolute paths of the files whose `register` calls apply to every test. */
  strategies?: readonly string[];
  /** The tsconfig to use for every file, instead of each file's nearest one. */
  tsconfig?: string | undefined;
  /** The bundler's aliases, which are tried for imports that TypeScript cannot resolve. */
  aliases?: readonly Alias[];
}

/** The options of the Vite plugin and the Jest transform. */
export interface RunnerOptions extends PluginOptions {
  /** The tsconfig to use for every file. By default each file gets the nearest one that includes it. */
  tsconfig?: string;
}

/** Validates `options`, and resolves their paths against `root`. */
export function hostOptions(options: RunnerOptions, root: string): HostOptions {
  checkOptionNames(options, ["strategies", "tsconfig"]);
  const { tsconfig } = options;
  if (tsconfig !== undefined && typeof tsconfig !== "string")
    throw new TypeError("arbitype: the option `tsconfig` must be a file path.");
  return { strategies: strategyFiles(options, root), tsconfig: tsconfig && path.resolve(root, tsconfig) };
}
