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
  /** The path of the tsconfig, or `undefined` if the project has none. */
  file: string | undefined;
  /** The project's own compiler options, before `optionsFor` overrides any. */
  options: ts.CompilerOptions;
  /** The absolute path of each entry in `include` and `files`, cut off before its first wildcard. */
  starts: string[];
  references: string[];
  /** The `strategies` option of our entry in `plugins`. The entry is for `tspc`, but every host uses this option. */
  strategies: string[];
  /** The settings that our compiler does not recognise. */
  unknown: string[];
  /** The module that JSX imports implicitly, such as "react/jsx-runtime". */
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

/**
 * The options for reading types. Imports resolve as leniently as in test runners, and `strictNullChecks` is always on.
 */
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
    // Clears the output folders, which would make an import of the package's own name resolve to source files that the
    // runner does not load.
    outDir: undefined,
    declarationDir: undefined,
    composite: undefined,
    plugins: undefined,
  };
}

/**
 * Whether a tsconfig diagnostic is a syntax error or an unreadable `extends`. An unknown option is not fatal, since it
 * may just be newer than our compiler.
 */
function isFatal({ code }: ts.Diagnostic): boolean {
  return code < 2000 || [5083, 5092, 6053, 18000].includes(code);
}

function nearestFile(folder: string, name: string): string | undefined {
  const file = findUp(folder, name);
  return file && normalise(file);
}

export const nearestConfig = (folder: string): string | undefined => nearestFile(folder, "tsconfig.json");
export const nearestJsConfig = (folder: string): string | undefined => nearestFile(folder, "jsconfig.json");

/** Parses a tsconfig. It lists the included files only if `listsFiles` is true, since that is most of the work. */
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
    // A jsconfig.json does not apply to TypeScript files, so this keeps only the options that locate JavaScript.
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

  /** The config for `source`: the `nearest` one, or else a referenced or sibling config that includes the file. */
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
    // If no config includes the file, falls back to `root`. If `root` includes no files at all, takes the referenced
    // config with the most files, since that is the project which the file most likely tests.
    return (
      all.find((config) => this.includes(config).has(source)) ??
      (sizeOf(root) > 0 ? root : [...referenced].sort((a, b) => sizeOf(b) - sizeOf(a))[0])
    );
  }
}
