import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import type * as ts from "typescript";
import { memo } from "../compiler/compiler.js";
import { normalise, readText } from "./files.js";
import { strategyFiles, type PluginOptions } from "./plugin-options.js";
import { loadToolchain } from "./typescript.js";

export interface Config {
  /** `undefined` for a project that has none. */
  file: string | undefined;
  /** As the project wrote them. */
  options: ts.CompilerOptions;
  includes: ReadonlySet<string>;
  /** Where its `include` and `files` start, before any wildcard. */
  starts: string[];
  references: string[];
  /** From the `plugins` entry that `tspc` reads, so that every host can share it. */
  strategies: string[];
}

export const NO_CONFIG: Config = {
  file: undefined,
  options: {},
  includes: new Set(),
  starts: [],
  references: [],
  strategies: [],
};

/** A syntax error, or an `extends` that cannot be read. Unknown options may just be newer than this compiler. */
function isFatal({ code }: ts.Diagnostic): boolean {
  return code < 2000 || [5083, 5092, 6053, 18000].includes(code);
}

export function nearestConfig(folder: string): string | undefined {
  const file = path.join(folder, "tsconfig.json");
  return existsSync(file)
    ? normalise(file)
    : path.dirname(folder) === folder
      ? undefined
      : nearestConfig(path.dirname(folder));
}

/** Finds and parses tsconfig files. */
export class Configs {
  /** The text of every file that was read for them. */
  readonly read = new Map<string, string | undefined>();
  private readonly parsed = new Map<string, Config>();

  parse(file: string): Config {
    return memo(this.parsed, file, () => {
      const { ts } = loadToolchain();
      const fail = (problem: ts.Diagnostic): never => {
        const line = problem.file
          ? `:${problem.file.getLineAndCharacterOfPosition(problem.start ?? 0).line + 1}`
          : "";
        const name = path.relative(process.cwd(), problem.file?.fileName ?? file);
        throw new Error(
          `${name}${line} - error: ${ts.flattenDiagnosticMessageText(problem.messageText, "\n")}`,
        );
      };
      const host = {
        ...ts.sys,
        readFile: (name: string) => memo(this.read, name, () => readText(name)),
        onUnRecoverableConfigFileDiagnostic: fail,
      };
      const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, host) as ts.ParsedCommandLine;
      const problem = ts.getConfigFileParsingDiagnostics(parsed).find(isFatal);
      if (problem) fail(problem);
      const plugin = (parsed.options.plugins as (PluginOptions & { transform?: string })[] | undefined)?.find(
        ({ transform }) => transform === "arbitype/transformer",
      );
      return {
        file,
        options: parsed.options,
        includes: new Set(parsed.fileNames),
        starts: [...(parsed.raw.include ?? []), ...(parsed.raw.files ?? [])].map((pattern: unknown) =>
          normalise(
            path.resolve(
              path.dirname(file),
              String(pattern)
                .replace("${configDir}", ".")
                .replace(/[^/]*[*?].*/, ""),
            ),
          ),
        ),
        references: (parsed.projectReferences ?? [])
          .map(ts.resolveProjectReferencePath)
          .filter((name) => existsSync(name)),
        strategies: strategyFiles(plugin ?? {}, path.dirname(file)),
      };
    });
  }

  /** The nearest config, or a reference or neighbour of it that includes `source`. */
  governing(source: string, nearest: string): Config {
    const root = this.parse(nearest);
    if (root.includes.has(source)) return root;
    const referenced = new Set([root]);
    for (const config of referenced) for (const name of config.references) referenced.add(this.parse(name));
    const folder = path.dirname(nearest);
    const neighbours = readdirSync(folder)
      .filter((name) => /^tsconfig\.(?:test|spec|vitest|jest)s?\.json$/.test(name))
      .map((name) => this.parse(`${folder}/${name}`));
    const including = [...referenced, ...neighbours].find(({ includes }) => includes.has(source));
    // A file that none includes gets the options of the project that it most likely tests.
    return (
      including ??
      (root.includes.size > 0 ? root : [...referenced].sort((a, b) => b.includes.size - a.includes.size)[0])
    );
  }
}
