import { appendFileSync } from "node:fs";
import path from "node:path";
import { performance } from "node:perf_hooks";
import type * as ts from "typescript";
import { isInstalledPath, memo, type CompileError } from "../compiler/compiler.js";
import { packageAround } from "../compiler/package-root.js";
import type { Rewrite } from "../emit/rewrite.js";
import { mayHaveMarks } from "../sites/marks.js";
import { DiskCache, flush } from "./cache.js";
import { normalise, readText, shownFrom } from "./files.js";
import { type Answers, Footprint } from "./resolution/footprint.js";
import { Graph } from "./graph.js";
import type { Alias, HostOptions } from "./config/plugin-options.js";
import { type Basis, Project } from "./project.js";
import { isWalked, Survey } from "./survey.js";
import {
  type Config,
  Configs,
  nearestConfig,
  nearestJsConfig,
  NO_CONFIG,
  readConfig,
  readIncludes,
} from "./config/tsconfig.js";

/** How long to assume that nothing on disk has changed. A watcher ends this period early by calling `invalidate`. */
const TRUST_MS = 3000;

export interface FileResult {
  rewrite: Rewrite | undefined;
  /** The formatted error messages, each with its file and line. */
  errors: string[];
  /** The project's files that this result depends on. */
  dependencies: string[];
}

interface CachedRewrite extends Basis {
  digest: string;
  rewrite: Rewrite | undefined;
}

/**
 * Caches each `Config` serialised as JSON. That string is the key of its `Project`, so a tsconfig that is read again
 * and has not changed gets the same `Project`.
 */
const keys = new WeakMap<Config, string>();

const NOTHING: FileResult = { rewrite: undefined, errors: [], dependencies: [] };

/** Joins compile errors into one `Error`. It has no stack frames, since the relevant location is in the user's code. */
export function failureOf(errors: readonly string[]): Error {
  const message = errors.join("\n\n");
  return Object.assign(new Error(message), { stack: message });
}

export function formatError({ message, location }: Pick<CompileError, "message" | "location">): string {
  if (location === undefined) return `error: ${message}`;
  const { line, character } = location.file.getLineAndCharacterOfPosition(location.start);
  return `${shownFrom(process.cwd(), location.file.fileName)}:${line + 1}:${character + 1} - error: ${message}`;
}

/** The files below one tsconfig.json, or in a package that has none. */
export class Workspace {
  readonly cache: DiskCache;
  private configs = this.newConfigs();
  /** Maps each tsconfig's path to the footprint of reading it, which includes the files that it extends. */
  private readonly footprints = new Map<string, Footprint>();
  private readonly projects = new Map<string, Project>();
  private readonly surveys = new Map<string, Survey>();
  private readonly ambient = new Map<Config, string[]>();
  private readonly warned = new Set<string | undefined>();
  private readonly served = new Set<string>();
  private trustedUntil = 0;

  constructor(
    private readonly root: string,
    private readonly configFile: string | undefined,
    private readonly strategies: readonly string[],
    private readonly isForced: boolean,
    private readonly aliases: readonly Alias[],
  ) {
    this.cache = new DiskCache(root);
  }

  invalidate(): void {
    this.trustedUntil = 0;
  }

  private refresh(): void {
    if (performance.now() < this.trustedUntil) return;
    this.configs = this.newConfigs();
    this.surveys.clear();
    this.ambient.clear();
    for (const { graph } of this.projects.values()) graph.refresh();
    this.trustedUntil = performance.now() + TRUST_MS;
  }

  /** Creates a `Configs` that uses the disk cache while it is valid, since parsing a tsconfig loads the compiler. */
  private newConfigs(): Configs {
    const config = (file: string): Config => {
      const known = this.cache.read<{ config: Config; footprint: Answers }>(`config ${file}`);
      const earlier = known && new Footprint(known.footprint);
      const footprint = earlier?.holds() ? earlier : new Footprint();
      this.footprints.set(file, footprint);
      if (known && footprint === earlier) return known.config;
      const read = readConfig(file, footprint.read);
      this.cache.write(`config ${file}`, { config: read, footprint });
      return read;
    };
    const includes = (config: Config): string[] => {
      const state = JSON.stringify([this.surveyOf(config).hash, this.footprints.get(config.file ?? "")]);
      const known = this.cache.read<{ state: string; files: string[] }>(`includes ${config.file}`);
      if (known?.state === state) return known.files;
      const files = readIncludes(config, readText);
      this.cache.write(`includes ${config.file}`, { state, files });
      return files;
    };
    return new Configs({ config, includes });
  }

  /** The survey of the root folder, plus any paths that the tsconfig includes and a walk of the root would miss. */
  private surveyOf({ starts }: Config): Survey {
    const outlying = starts.filter((place) => !isWalked(this.root, place));
    return memo(this.surveys, outlying.join(), () => new Survey(this.root, outlying, this.cache));
  }

  /** The files that probably call arbitype. */
  get users(): readonly string[] {
    this.refresh();
    return this.surveyOf(NO_CONFIG).users;
  }

  private configOf(file: string): Config {
    if (this.configFile === undefined) return NO_CONFIG;
    return this.isForced
      ? this.configs.parse(this.configFile)
      : this.configs.governing(file, this.configFile);
  }

  /** The compiler options that govern `file`. */
  optionsOf(file: string): ts.CompilerOptions {
    this.refresh();
    return this.configOf(file).options;
  }

  private ambientIn(config: Config): string[] {
    return memo(this.ambient, config, () =>
      this.surveyOf(config).ambient.filter(
        (file) => config.file === undefined || this.configs.includes(config).has(file),
      ),
    );
  }

  private usersIn(config: Config): string[] {
    const isBelowOther = (file: string): boolean =>
      !this.isForced && nearestConfig(path.dirname(file)) !== nearestConfig(this.root);
    return this.surveyOf(config).users.filter(
      (file) => !isBelowOther(file) && this.configOf(file).file === config.file,
    );
  }

  projectOf(file: string): Project {
    this.refresh();
    const config = this.configOf(file);
    return memo(
      this.projects,
      memo(keys, config, () => JSON.stringify(config)),
      () => {
        const around = {
          strategies: [...new Set([...this.strategies, ...config.strategies])],
          ambient: () => this.ambientIn(config),
          users: () => this.usersIn(config),
        };
        return new Project(
          config,
          new Graph(this.root, config, this.aliases, this.cache),
          around,
          this.cache,
        );
      },
    );
  }

  private warnOfUnknown({ file, unknown }: Config): void {
    if (unknown.length === 0 || this.warned.has(file)) return;
    this.warned.add(file);
    const names = unknown.map((name) => `\`${name}\``).join(", ");
    console.warn(
      `arbitype: ${shownFrom(process.cwd(), file ?? "")} has ${names}, which arbitype's compiler does not know, so it has no effect on types.\n` +
        "  If that changes a type, upgrade arbitype, or give the plugin a `tsconfig` that says the same in older settings.",
    );
  }

  private rewriteIn(project: Project, file: string): CachedRewrite & { errors: CompileError[] } {
    const key = `rewrite ${file} ${this.configFile} ${JSON.stringify([this.strategies, this.aliases])}`;
    const known = this.cache.read<CachedRewrite>(key);
    if (known && known.digest === project.digestOf(file, known)) return { ...known, errors: [] };
    const { errors, ...made } = project.rewrite(file);
    const result = { ...made, digest: project.digestOf(file, made) };
    if (errors.length === 0) this.cache.write(key, result);
    // Errors are not cached. Their cause may be a missing file, so the next attempt checks the disk again.
    else this.invalidate();
    return { ...result, errors };
  }

  /**
   * The rewrite and errors of `file`, whose contents are `text`. It uses the disk cache if no dependency has changed.
   */
  resultFor(file: string, text: string): FileResult {
    if (!/\b(?:import|require)\b/.test(text) && !mayHaveMarks(text)) return NOTHING;
    const project = this.projectOf(file);
    try {
      if (!project.mayNeedWork(file, text)) return NOTHING;
      // If the host has asked for this file before, rereads the files that it imports. Some watchers, such as Mocha's,
      // send no change events, so a repeated request is the only sign of an edit.
      if (this.served.has(file)) project.graph.refreshFrom(file);
      this.served.add(file);
      project.graph.assume(file, text);
      const { rewrite, errors, ...basis } = this.rewriteIn(project, file);
      if (!rewrite && errors.length === 0) return NOTHING;
      this.warnOfUnknown(project.config);
      const configs = [...this.footprints.values()].flatMap(({ files }) => files);
      return {
        rewrite,
        errors: [...new Set(errors.map(formatError))],
        dependencies: [
          ...project.dependenciesOf(file, basis),
          ...configs.filter((name) => !isInstalledPath(name)),
        ],
      };
    } finally {
      flush();
    }
  }
}

/**
 * The environment variable that names a log file. If it is set, each file's `HostOptions` are appended to that log,
 * which is how `arbitype prune` learns them.
 */
export const OPTIONS_VARIABLE = "_ARBITYPE_OPTIONS";

const workspaces = new Map<string, Workspace>();

export function workspaceOf(
  file: string,
  { strategies = [], tsconfig, aliases = [] }: HostOptions = {},
): Workspace {
  const log = process.env[OPTIONS_VARIABLE];
  if (log) appendFileSync(log, `${JSON.stringify([file, { strategies, tsconfig, aliases }])}\n`);
  const folder = path.dirname(file);
  const typed = tsconfig === undefined ? nearestConfig(folder) : normalise(tsconfig);
  const root = normalise(typed ? path.dirname(typed) : (packageAround(folder)?.root ?? folder));
  const configFile = typed ?? nearestJsConfig(folder);
  return memo(
    workspaces,
    JSON.stringify([root, configFile, strategies, aliases]),
    () => new Workspace(root, configFile, strategies, tsconfig !== undefined, aliases),
  );
}

/** Makes every workspace check the disk again. A host that watches files calls this when any file changes. */
export function invalidateWorkspaces(): void {
  for (const workspace of workspaces.values()) workspace.invalidate();
}
