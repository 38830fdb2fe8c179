import path from "node:path";

export interface PluginOptions {
  /** Files whose `register` calls hold everywhere. */
  strategies?: string | readonly string[];
}

/** The absolute paths that the option `strategies` lists, from `folder`. */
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
