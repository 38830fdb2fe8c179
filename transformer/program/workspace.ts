import { appendFileSync } from "node:fs";
import path from "node:path";
import { performance } from "node:perf_hooks";
import type * as ts from "typescript";
import { memo, type CompileError } from "../compiler/compiler.js";
import { packageAround } from "../compiler/package-root.js";
import type { Rewrite } from "../emit/rewrite.js";
import type { Analysis } from "../sites/analysis.js";
import { MAY_HAVE_MARKS } from "../sites/marks.js";
import { DiskCache } from "./cache.js";
import { hash, hashOfFile, normalise, readText, stampOf, shownFrom } from "./files.js";
import type { Sketch } from "./host.js";
import { checkOptionNames, strategyFiles, type PluginOptions } from "./plugin-options.js";
import { Project } from "./project.js";
import type { Alias } from "./resolution.js";
import { isWalked, survey, type Survey } from "./survey.js";
import { Configs, nearestConfig, NO_CONFIG, type Config } from "./tsconfig.js";
import { canRecordLookups, keepCompiledCode } from "./typescript.js";

/** How long what all files share is trusted without another look. A watcher's `invalidate` ends that at once. */
const TRUST_MS = 3000;

export interface Outcome {
  rewrite: Rewrite | undefined;
  /** Formatted, each with its file and line. */
  errors: string[];
  /** The project's files whose change may change the outcome. */
  dependencies: string[];
}

/** What every schema of a program may depend on: packages, global declarations, configs, and files that are missing. */
type Shared = Record<string, [stamp: string, hash: string]>;

/** The hash of each file's text, or "" for one that is missing. */
type Hashes = Record<string, string>;

interface OptionsEntry {
  survey: string;
  hashes: Hashes;
  options: ts.CompilerOptions;
}

interface SketchEntry {
  survey: string;
  shared: string;
  sketch: Sketch;
}

interface Entry {
  text: string;
  survey: string;
  shared: string;
  hashes: Hashes;
  rewrite: Rewrite | undefined;
}

/** Its stack is its message, since the place that matters is in the user's code. */
export function failureOf(errors: readonly string[]): Error {
  const message = errors.join("\n\n");
  return Object.assign(new Error(message), { stack: message });
}

export function formatError({ message, location }: Pick<CompileError, "message" | "location">): string {
  if (location === undefined) return `error: ${message}`;
  const { line, character } = location.file.getLineAndCharacterOfPosition(location.start);
  return `${shownFrom(process.cwd(), location.file.fileName)}:${line + 1}:${character + 1} - error: ${message}`;
}

function hashesOf(texts: ReadonlyMap<string, string | undefined>): Hashes {
  return Object.fromEntries([...texts].map(([file, text]) => [file, text === undefined ? "" : hash(text)]));
}

function matches(hashes: Hashes): boolean {
  return Object.entries(hashes).every(([file, content]) => hashOfFile(file) === content);
}

function holds(shared: Shared | undefined): boolean {
  return (
    shared !== undefined &&
    Object.entries(shared).every(
      ([file, [stamp, content]]) =>
        (stamp !== "?" && stampOf(file) === stamp) || hashOfFile(file) === content,
    )
  );
}

/** The files below one tsconfig.json, or in a package that has none. */
export class Workspace {
  readonly cache: DiskCache;
  private configs = new Configs();
  private readonly projects = new Map<Config, Project>();
  private survey!: Survey;
  /** What a tsconfig includes and a walk of the root misses. It is cached, since finding it takes the compiler. */
  private outlying: string[] | undefined;
  private surveyHash = "";
  private trustedUntil = 0;
  private readonly verified = new Map<string, Shared | undefined>();
  private readonly options = new Map<string, ts.CompilerOptions>();
  /** The shared state that each program was built on, with the number of files consulted for it. */
  private readonly recorded = new Map<
    Project,
    { analysis: Analysis | undefined; consulted: number; id: string; shared: Shared }
  >();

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
    this.outlying ??= this.cache.read<string[]>(`outlying ${this.root}`) ?? [];
    this.survey = survey(this.root, this.outlying, this.cache);
    const surveyHash = hash([...this.survey.ambient, ...this.survey.configs].join());
    const isUnchanged =
      surveyHash === this.surveyHash &&
      [...this.configs.read].every(([file, text]) => readText(file) === text) &&
      [...this.recorded.values()].every(({ shared }) => holds(shared));
    if (!isUnchanged) this.forget();
    this.surveyHash = surveyHash;
    this.verified.clear();
    this.options.clear();
    this.trustedUntil = performance.now() + TRUST_MS;
  }

  /** The files that probably call arbitype. */
  get users(): readonly string[] {
    this.refresh();
    return this.survey.users;
  }

  private forget(): void {
    this.configs = new Configs();
    this.projects.clear();
    this.recorded.clear();
  }

  configOf(file: string): Config {
    if (this.configFile === undefined) return NO_CONFIG;
    return this.isForced
      ? this.configs.parse(this.configFile)
      : this.configs.governing(file, this.configFile);
  }

  /** The compiler options that govern `file`, from the disk cache while no tsconfig has changed. */
  optionsOf(file: string): ts.CompilerOptions {
    this.refresh();
    if (this.configFile === undefined) return NO_CONFIG.options;
    return memo(this.options, file, () => {
      const key = `options ${file} ${this.configFile}`;
      const known = this.cache.read<OptionsEntry>(key);
      if (known?.survey === this.surveyHash && matches(known.hashes)) return known.options;
      const { options } = this.configOf(file);
      const hashes = hashesOf(this.configs.read);
      this.cache.write(key, { survey: this.surveyHash, hashes, options } satisfies OptionsEntry);
      return options;
    });
  }

  private sketchKey(config: Config): string {
    return `sketch ${this.root} ${config.file} ${JSON.stringify(this.aliases)}`;
  }

  /** It holds for as long as the installed files and the configs that it was made from are unchanged. */
  private sketchFor(config: Config): { sketch: Sketch; shared: Shared } | undefined {
    const entry = this.cache.read<SketchEntry>(this.sketchKey(config));
    const shared = entry && this.verifiedShared(entry.shared);
    return shared && entry.survey === this.surveyHash ? { sketch: entry.sketch, shared } : undefined;
  }

  private rewrite(file: string, text: string): ReturnType<Project["rewrite"]> & { project: Project } {
    const project = this.projectOf(file, true);
    const result = project.rewrite(file, text);
    // An error may point into a package, and has to have the right line.
    if (!project.hasOutgrownSketch && !(project.sketch && result.errors.length > 0))
      return { ...result, project };
    const whole = this.projectOf(file);
    return { ...whole.rewrite(file, text), project: whole };
  }

  /** Unless it `mayBeSketched`, the project reads every file whole. */
  projectOf(file: string, mayBeSketched = false): Project {
    this.refresh();
    const config = this.configOf(file);
    const unseen = config.starts.filter(
      (place) => !isWalked(this.root, place) && !this.outlying?.includes(place),
    );
    if (unseen.length > 0) {
      this.cache.write(`outlying ${this.root}`, (this.outlying = [...(this.outlying ?? []), ...unseen]));
      this.invalidate();
      return this.projectOf(file, mayBeSketched);
    }
    const governs = (other: string): boolean =>
      (this.isForced || nearestConfig(path.dirname(other)) === this.configFile) &&
      this.configOf(other) === config;
    const known = this.projects.get(config);
    if (known && (mayBeSketched || !known.sketch)) return known;
    if (known) this.recorded.delete(known);
    const earlier = mayBeSketched && canRecordLookups ? this.sketchFor(config) : undefined;
    const strategies = [...new Set([...this.strategies, ...config.strategies])];
    const project = new Project(
      config,
      this.root,
      strategies,
      this.aliases,
      this.survey,
      governs,
      earlier?.sketch,
    );
    if (earlier)
      this.recorded.set(project, { analysis: undefined, consulted: -1, id: "", shared: earlier.shared });
    this.projects.set(config, project);
    return project;
  }

  private record(project: Project, analysis: Analysis | undefined): { id: string; shared: Shared } {
    const known = this.recorded.get(project);
    if (
      known &&
      (analysis === undefined || known.analysis === analysis) &&
      known.consulted === project.reader.consulted.size
    )
      return known;
    const texts = [
      ...this.configs.read,
      ...project.reader.consulted,
      ...project.sharedFiles().map(({ fileName, text }: ts.SourceFile) => [fileName, text] as const),
    ];
    // Only an installed file is trusted by its stamp. The project's own may have been edited since it was read.
    const entries = texts.map(([file, text]): [string, Shared[string]] => [
      file,
      known?.shared[file] ?? [
        text === undefined
          ? ""
          : file.includes("/node_modules/") && !file.endsWith("/")
            ? stampOf(file)
            : "?",
        text === undefined ? "" : hash(text),
      ],
    ]);
    const shared = { ...(project.sketch && known?.shared), ...Object.fromEntries(entries) };
    const record = {
      analysis: analysis ?? known?.analysis,
      consulted: project.reader.consulted.size,
      id: hash(JSON.stringify(shared)),
      shared,
    };
    this.cache.write(`shared ${record.id}`, shared);
    this.recorded.set(project, record);
    return record;
  }

  private prepareNextRun(project: Project, config: Config, shared: string): void {
    const key = this.sketchKey(config);
    const sketch = project.newSketch(() => this.cache.read<SketchEntry>(key)?.sketch.used ?? []);
    if (sketch) this.cache.write(key, { survey: this.surveyHash, shared, sketch } satisfies SketchEntry);
    keepCompiledCode();
  }

  private watched(hashes: Hashes, shared: Shared): string[] {
    const sharedFiles = Object.keys(shared).filter(
      (file) => shared[file][0] === "?" && !/\/(?:package\.json)?$/.test(file),
    );
    return [...Object.keys(hashes), ...sharedFiles].filter((file) => !file.includes("/node_modules/"));
  }

  private keyOf(file: string): string {
    return `rewrite ${file} ${this.configFile} ${JSON.stringify([this.strategies, this.aliases])}`;
  }

  private cachedOutcome(file: string, text: string): Outcome | undefined {
    if (!/\b(?:import|require)\b/.test(text) && !MAY_HAVE_MARKS.test(text))
      return { rewrite: undefined, errors: [], dependencies: [] };
    this.refresh();
    const entry = this.cache.read<Entry>(this.keyOf(file));
    if (entry?.text !== hash(text) || entry.survey !== this.surveyHash || !matches(entry.hashes))
      return undefined;
    const shared = this.verifiedShared(entry.shared);
    return (
      shared && {
        rewrite: entry.rewrite,
        errors: [],
        dependencies: entry.rewrite ? this.watched(entry.hashes, shared) : [],
      }
    );
  }

  private verifiedShared(id: string): Shared | undefined {
    return memo(this.verified, id, () => [this.cache.read<Shared>(`shared ${id}`)].find(holds));
  }

  isCached(file: string, text: string): boolean {
    return this.cachedOutcome(file, text) !== undefined;
  }

  /** What `file`, whose text is `text`, needs. It comes from the disk cache if nothing that it rested on has changed. */
  outcomeFor(file: string, text: string): Outcome {
    const cached = this.cachedOutcome(file, text);
    if (cached) return cached;
    const { rewrite, errors, texts, analysis, project } = this.rewrite(file, text);
    texts.delete(file);
    const hashes = hashesOf(texts);
    const { id, shared } = this.record(project, analysis);
    if (analysis && errors.length === 0) this.prepareNextRun(project, this.configOf(file), id);
    if (errors.length === 0)
      this.cache.write(this.keyOf(file), {
        text: hash(text),
        survey: this.surveyHash,
        shared: id,
        hashes,
        rewrite,
      } satisfies Entry);
    // The cause may be a file that does not exist yet, so the next try looks again.
    else this.invalidate();
    return {
      rewrite,
      errors: [...new Set(errors.map(formatError))],
      dependencies: rewrite || errors.length > 0 ? this.watched(hashes, shared) : [],
    };
  }
}

export interface HostOptions {
  /** Absolute paths. */
  strategies?: readonly string[];
  /** Used for every file, in place of the nearest one. */
  tsconfig?: string | undefined;
  /** For the imports that TypeScript cannot resolve. */
  aliases?: readonly Alias[];
}

/** The options of the Vite plugin and the Jest transform. */
export interface RunnerOptions extends PluginOptions {
  /** The tsconfig to use for every file. By default each file gets the nearest one that includes it. */
  tsconfig?: string;
}

/** Checks `options`, whose paths start at `root`. */
export function hostOptions(options: RunnerOptions, root: string): HostOptions {
  checkOptionNames(options, ["strategies", "tsconfig"]);
  const { tsconfig } = options;
  if (tsconfig !== undefined && typeof tsconfig !== "string")
    throw new TypeError("arbitype: the option `tsconfig` must be a file path.");
  return { strategies: strategyFiles(options, root), tsconfig: tsconfig && path.resolve(root, tsconfig) };
}

/** Names a file in which a host notes the options that it compiles each file with, for `arbitype prune`. */
export const OPTIONS_VARIABLE = "_ARBITYPE_OPTIONS";

const workspaces = new Map<string, Workspace>();

export function workspaceOf(
  file: string,
  { strategies = [], tsconfig, aliases = [] }: HostOptions = {},
): Workspace {
  const log = process.env[OPTIONS_VARIABLE];
  if (log) appendFileSync(log, `${JSON.stringify([file, { strategies, tsconfig, aliases }])}\n`);
  const folder = path.dirname(file);
  const configFile = tsconfig === undefined ? nearestConfig(folder) : normalise(tsconfig);
  const root = normalise(configFile ? path.dirname(configFile) : (packageAround(folder)?.root ?? folder));
  return memo(
    workspaces,
    JSON.stringify([root, configFile, strategies, aliases]),
    () => new Workspace(root, configFile, strategies, tsconfig !== undefined, aliases),
  );
}

/** For a host that watches files, to call when any has changed. */
export function invalidateWorkspaces(): void {
  for (const workspace of workspaces.values()) workspace.invalidate();
}
