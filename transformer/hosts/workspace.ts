import path from "node:path";
import { performance } from "node:perf_hooks";
import type * as ts from "typescript";
import type { Analysis } from "../analysis.js";
import { memo, type CompileError } from "../compiler.js";
import type { Plan } from "../emit/plan.js";
import { packageAround } from "../package-root.js";
import { MAY_HAVE_MARKS } from "../sites/marks.js";
import { DiskCache } from "./cache.js";
import { hash, hashOfFile, normalise, stampOf } from "./files.js";
import { Project } from "./project.js";
import { survey, type Survey } from "./survey.js";
import { Configs, nearestConfig, NO_CONFIG, type Config } from "./tsconfig.js";

/** How long what all files share is trusted without another look. A watcher's `invalidate` ends that at once. */
const TRUST_MS = 3000;

export interface Outcome {
  plan: Plan | undefined;
  /** Formatted, each with its file and line. */
  errors: string[];
  /** The project's files whose change may change the outcome. */
  dependencies: string[];
}

/** What every schema of a program may depend on: packages, global declarations, configs, and files that are missing. */
type Shared = Record<string, [stamp: string, hash: string]>;

interface Entry {
  text: string;
  survey: string;
  shared: string;
  hashes: Record<string, string>;
  plan: Plan | undefined;
}

export function formatError({ message, location }: CompileError): string {
  if (location === undefined) return `error: ${message}`;
  const { line, character } = location.file.getLineAndCharacterOfPosition(location.start);
  return `${path.relative(process.cwd(), location.file.fileName).split(path.sep).join("/")}:${line + 1}:${character + 1} - error: ${message}`;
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
  private surveyHash = "";
  private trustedUntil = 0;
  private readonly verified = new Map<string, Shared | undefined>();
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
  ) {
    this.cache = new DiskCache(root);
  }

  invalidate(): void {
    this.trustedUntil = 0;
  }

  private refresh(): void {
    if (performance.now() < this.trustedUntil) return;
    this.survey = survey(this.root, this.cache);
    const surveyHash = hash([...this.survey.ambient, ...this.survey.configs].join());
    if (surveyHash !== this.surveyHash || ![...this.recorded.values()].every(({ shared }) => holds(shared)))
      this.forget();
    this.surveyHash = surveyHash;
    this.verified.clear();
    this.trustedUntil = performance.now() + TRUST_MS;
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

  projectOf(file: string): Project {
    this.refresh();
    const config = this.configOf(file);
    const governs = (other: string): boolean =>
      (this.isForced || nearestConfig(path.dirname(other)) === this.configFile) &&
      this.configOf(other) === config;
    return memo(
      this.projects,
      config,
      () =>
        new Project(
          config,
          this.root,
          [...new Set([...this.strategies, ...config.strategies])],
          this.survey,
          governs,
        ),
    );
  }

  private record(project: Project, analysis: Analysis | undefined): { id: string; shared: Shared } {
    const known = this.recorded.get(project);
    if (
      known &&
      (analysis === undefined || known.analysis === analysis) &&
      known.consulted === project.consulted.size
    )
      return known;
    const texts = [
      ...this.configs.read,
      ...project.consulted,
      ...project.sharedFiles().map(({ fileName, text }: ts.SourceFile) => [fileName, text] as const),
    ];
    // Only an installed file is trusted by its stamp. The project's own may have been edited since it was read.
    const entries = texts.map(([file, text]): [string, Shared[string]] => [
      file,
      known?.shared[file] ?? [
        text === undefined ? "" : file.includes("/node_modules/") ? stampOf(file) : "?",
        text === undefined ? "" : hash(text),
      ],
    ]);
    const shared = Object.fromEntries(entries);
    const record = {
      analysis: analysis ?? known?.analysis,
      consulted: project.consulted.size,
      id: hash(JSON.stringify(shared)),
      shared,
    };
    this.cache.write(`shared ${record.id}`, shared);
    this.recorded.set(project, record);
    return record;
  }

  private watched(hashes: Entry["hashes"], shared: Shared): string[] {
    const sharedFiles = Object.keys(shared).filter(
      (file) => shared[file][0] === "?" && !file.endsWith("/package.json"),
    );
    return [...Object.keys(hashes), ...sharedFiles].filter((file) => !file.includes("/node_modules/"));
  }

  /** What `file`, whose text is `text`, needs. It comes from the disk cache if nothing that it rested on has changed. */
  outcomeFor(file: string, text: string): Outcome {
    if (!/\b(?:import|require)\b/.test(text) && !MAY_HAVE_MARKS.test(text))
      return { plan: undefined, errors: [], dependencies: [] };
    this.refresh();
    const key = `plan ${file} ${this.configFile} ${this.strategies.join()}`;
    const entry = this.cache.read<Entry>(key);
    if (
      entry?.text === hash(text) &&
      entry.survey === this.surveyHash &&
      Object.entries(entry.hashes).every(([name, content]) => hashOfFile(name) === content)
    ) {
      const shared = memo(this.verified, entry.shared, () =>
        [this.cache.read<Shared>(`shared ${entry.shared}`)].find(holds),
      );
      if (shared)
        return {
          plan: entry.plan,
          errors: [],
          dependencies: entry.plan ? this.watched(entry.hashes, shared) : [],
        };
    }
    const project = this.projectOf(file);
    const { plan, errors, texts, analysis } = project.plan(file, text);
    texts.delete(file);
    const hashes = Object.fromEntries(
      [...texts].map(([name, source]) => [name, source === undefined ? "" : hash(source)]),
    );
    const { id, shared } = this.record(project, analysis);
    if (errors.length === 0)
      this.cache.write(key, {
        text: hash(text),
        survey: this.surveyHash,
        shared: id,
        hashes,
        plan,
      } satisfies Entry);
    // The cause may be a file that does not exist yet, so the next try looks again.
    else this.invalidate();
    return {
      plan,
      errors: [...new Set(errors.map(formatError))],
      dependencies: plan || errors.length > 0 ? this.watched(hashes, shared) : [],
    };
  }
}

export interface HostOptions {
  /** Absolute paths. */
  strategies?: readonly string[];
  /** Used for every file, in place of the nearest one. */
  tsconfig?: string | undefined;
}

const workspaces = new Map<string, Workspace>();

export function workspaceOf(file: string, { strategies = [], tsconfig }: HostOptions = {}): Workspace {
  const folder = path.dirname(file);
  const configFile = tsconfig === undefined ? nearestConfig(folder) : normalise(tsconfig);
  const root = normalise(configFile ? path.dirname(configFile) : (packageAround(folder)?.root ?? folder));
  return memo(
    workspaces,
    `${root} ${configFile} ${strategies.join()}`,
    () => new Workspace(root, configFile, strategies, tsconfig !== undefined),
  );
}

/** For a host that watches files, to call when any has changed. */
export function invalidateWorkspaces(): void {
  for (const workspace of workspaces.values()) workspace.invalidate();
}
