import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import type * as ts from "typescript";
import { memo } from "../../compiler/compiler.js";
import { resolutionHost } from "../resolution/disk.js";
import { findUp, normalise } from "../files.js";
import { Footprint } from "../resolution/footprint.js";
import { strategyFiles, type PluginOptions } from "./plugin-options.js";
import { withKnownSettings } from "./settings.js";
import { loadToolchain } from "../typescript.js";

/** A tsconfig as plain data. */
export interface Config {
  /** `undefined` for a project that has none. */
  file: string | undefined;
  /** As the project wrote them. */
  options: ts.CompilerOptions;
  /** Where its `include` and `files` start, before any wildcard. */
  starts: string[];
  references: string[];
  /** From the `plugins` entry that `tspc` reads, so that every host can share it. */
  strategies: string[];
  /** The settings that our compiler does not have. */
  unknown: string[];
  /** The module that JSX imports unseen. */
  jsxRuntime?: string | undefined;
}

export const NO_CONFIG: Config = {
  file: undefined,
  options: {},
  starts: [],
  references: [],
  strategies: [],
  unknown: [],
};

export type Read = (file: string) => string | undefined;

/** Types are read as leniently as test runners resolve imports, and always with `null` in them. */
export function optionsFor({ options }: Config): ts.CompilerOptions {
  const { ts } = loadToolchain();
  return {
    types: ["*"],
    ...options,
    target: options.target ?? ts.ScriptTarget.ESNext,
    jsx: options.jsx ?? ts.JsxEmit.Preserve,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strictNullChecks: true,
    allowImportingTsExtensions: true,
    libReplacement: false,
    noEmit: true,
    // These would map the package's own name back to sources that the runner does not load.
    outDir: undefined,
    declarationDir: undefined,
    composite: undefined,
    plugins: undefined,
  };
}

/** A syntax error, or an `extends` that cannot be read. Unknown options may just be newer than this compiler. */
function isFatal({ code }: ts.Diagnostic): boolean {
  return code < 2000 || [5083, 5092, 6053, 18000].includes(code);
}

function nearestFile(folder: string, name: string): string | undefined {
  const file = findUp(folder, name);
  return file && normalise(file);
}

export const nearestConfig = (folder: string): string | undefined => nearestFile(folder, "tsconfig.json");
export const nearestJsConfig = (folder: string): string | undefined => nearestFile(folder, "jsconfig.json");

/** Listing the files that it includes is most of the work, so that is done only if `listsFiles`. */
function parse(
  file: string,
  read: Read,
  listsFiles: boolean,
  unknown = new Set<string>(),
): ts.ParsedCommandLine {
  const { ts } = loadToolchain();
  const fail = (problem: ts.Diagnostic): never => {
    const line = problem.file
      ? `:${problem.file.getLineAndCharacterOfPosition(problem.start ?? 0).line + 1}`
      : "";
    const name = path.relative(process.cwd(), problem.file?.fileName ?? file);
    throw new Error(`${name}${line} - error: ${ts.flattenDiagnosticMessageText(problem.messageText, "\n")}`);
  };
  const disk = resolutionHost(path.dirname(file), new Footprint());
  const host: ts.ParseConfigFileHost = {
    ...ts.sys,
    fileExists: disk.fileExists,
    directoryExists: disk.directoryExists,
    realpath: disk.realpath,
    readFile(name) {
      const text = read(process.versions.pnp ? (disk.realpath?.(name) ?? name) : name);
      return text && withKnownSettings(name, text, unknown);
    },
    readDirectory: listsFiles ? ts.sys.readDirectory : () => [],
    onUnRecoverableConfigFileDiagnostic: fail,
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, host) as ts.ParsedCommandLine;
  const problem = ts.getConfigFileParsingDiagnostics(parsed).find(isFatal);
  return problem ? fail(problem) : parsed;
}

export function readConfig(file: string, read: Read): Config {
  const { ts } = loadToolchain();
  const unknown = new Set<string>();
  const { options, raw, projectReferences = [] } = parse(file, read, false, unknown);
  if (path.basename(file) === "jsconfig.json") {
    // It governs no TypeScript file, so it says only where the JavaScript is.
    const { allowJs, paths, baseUrl, pathsBasePath } = options;
    return { ...NO_CONFIG, options: { allowJs, paths, baseUrl, pathsBasePath } };
  }
  const plugin = (options.plugins as (PluginOptions & { transform?: string })[] | undefined)?.find(
    ({ transform }) => transform === "arbitype/transformer",
  );
  const startOf = (pattern: unknown): string =>
    String(pattern)
      .replace("${configDir}", ".")
      .replace(/[^/]*[*?].*/, "");
  const jsxSource =
    options.jsxImportSource ?? ((options.jsx ?? 0) >= ts.JsxEmit.ReactJSX ? "react" : undefined);
  return {
    file,
    options,
    starts: [...(raw.include ?? []), ...(raw.files ?? [])].map((pattern: unknown) =>
      normalise(path.resolve(path.dirname(file), startOf(pattern))),
    ),
    references: projectReferences.map(ts.resolveProjectReferencePath),
    strategies: strategyFiles(plugin ?? {}, path.dirname(file)),
    unknown: [...unknown],
    jsxRuntime: jsxSource && `${jsxSource}/jsx-runtime`,
  };
}

/** The files that a tsconfig includes. */
export function readIncludes({ file }: Config, read: Read): string[] {
  return file === undefined ? [] : parse(file, read, true).fileNames;
}

/** Finds the tsconfig of each file. */
export class Configs {
  private readonly parsed = new Map<string, Config>();
  private readonly included = new Map<Config, ReadonlySet<string>>();
  private readonly neighbours = new Map<string, string[]>();

  constructor(
    private readonly reader: { config(file: string): Config; includes(config: Config): string[] },
  ) {}

  parse(file: string): Config {
    return memo(this.parsed, file, () => this.reader.config(file));
  }

  includes(config: Config): ReadonlySet<string> {
    return memo(this.included, config, () => new Set(this.reader.includes(config)));
  }

  /** The nearest config, or a reference or neighbour of it that includes `source`. */
  governing(source: string, nearest: string): Config {
    const root = this.parse(nearest);
    const folder = path.dirname(nearest);
    const neighbours = memo(this.neighbours, folder, () =>
      readdirSync(folder).filter((name) => /^tsconfig\.(?:test|spec|vitest|jest)s?\.json$/.test(name)),
    );
    const isAlone = root.references.length + neighbours.length === 0;
    if (isAlone || this.includes(root).has(source)) return root;
    const referenced = new Set([root]);
    for (const { references } of referenced)
      for (const name of references) if (existsSync(name)) referenced.add(this.parse(name));
    const all = [...referenced, ...neighbours.map((name) => this.parse(`${folder}/${name}`))];
    const sizeOf = (config: Config): number => this.includes(config).size;
    // A file that none includes gets the options of the project that it most likely tests.
    return (
      all.find((config) => this.includes(config).has(source)) ??
      (sizeOf(root) > 0 ? root : [...referenced].sort((a, b) => sizeOf(b) - sizeOf(a))[0])
    );
  }
}
