/** One of the project's own test commands, changed so that it runs once and only the files that it is given. */
import { statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PROBES_VARIABLE, type Probing } from "../workers/protocol.js";
import { findUp, readText } from "../../transformer/program/files.js";
import { detectHosts, runnerOf } from "../init/detect.js";
import type { Project } from "../init/project.js";
import { type Command as ScriptCommand, commands, testCommands } from "../init/scripts.js";
import { UsageError } from "../usage.js";
import type { Command } from "../workers/keeper.js";
import type { Supervisor } from "../workers/supervisor.js";
import { CommandLine, type RunnerName, RUNNERS } from "./command-line.js";
import { DRIVER_VARIABLE } from "../../runtime/schema.js";
import { EDITOR_VARIABLE } from "../../transformer/hosts/editor.js";

function quoted(word: string): string {
  if (process.platform !== "win32") return `'${word.replaceAll("'", "'\\''")}'`;
  return `"${word.replace(/(\\*)("|$)/g, (_, slashes: string, quote: string) => slashes + slashes + (quote && '\\"'))}"`;
}

/**
 * Serialises `value` as JSON with shell metacharacters written as `\u` escapes. Windows' cmd treats a `"` in the JSON
 * as the end of the quoted argument, so it would interpret a character such as `&` that follows.
 */
function plainJson(value: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/\\\\|[ &|<>^%()!]/g, escaped);
}

function isRunner(name: string | undefined): name is RunnerName {
  return RUNNERS.includes(name as RunnerName);
}

export interface Launch {
  /** The files to run. If this is empty, the files that the script names are run. */
  files: readonly string[];
  /**
   * True if the process has a task, such as a search, or runs for `arbitype reach`. It then preloads the probes, and
   * the runner's time-outs are turned off.
   */
  isWorker?: boolean;
  writesNothing?: boolean;
  probing?: Probing | undefined;
  more?: string[];
}

export class Runner {
  private readonly start: string;
  private readonly line: CommandLine;
  private jestFlags: string[] = [];

  private constructor(
    private readonly project: Project,
    readonly name: RunnerName,
    command?: ScriptCommand,
  ) {
    // Drop coverage tools (`c8`, `nyc`) from the command. If the script sets NODE_OPTIONS, make it append to our value,
    // which it would otherwise replace.
    const prefix = (command?.prefix ?? "")
      .replace(/\b(?:npx +)?(?:c8|nyc) .*/, "")
      .replace(
        /\bNODE_OPTIONS=/,
        process.platform === "win32" ? '$&"%NODE_OPTIONS% "' : '$&"$NODE_OPTIONS "',
      );
    this.start = prefix + (command?.word ?? name);
    this.line = new CommandLine(name, command?.args ?? []);
  }

  /** Returns the runners that `npm test` starts. If it starts none, returns the likeliest other runner, if any. */
  static of(project: Project): Runner[] {
    const [guess] = detectHosts(project);
    if (guess === "tspc") return [];
    const among = (all: ScriptCommand[]): Runner[] =>
      all.flatMap((command) => {
        const name = runnerOf(command);
        return isRunner(name) ? new Runner(project, name, command) : [];
      });
    const ofTest = among(testCommands(project, /^test$/));
    const [other] = among([...testCommands(project), ...commands(project)]);
    if (ofTest.length > 0 || other) return ofTest.length > 0 ? ofTest : [other];
    return isRunner(guess) && guess !== "node" ? [new Runner(project, guess)] : [];
  }

  /**
   * For Jest, prepares the flags that wrap the project's transforms in ours. Jest's own transforms skip installed
   * packages, which would then get no probes.
   */
  async prepareProbes(supervisor: Supervisor): Promise<void> {
    if (this.name !== "jest") return;
    const folder = supervisor.newFolder();
    const shown = path.join(folder, "config");
    await supervisor.start(this.command({ files: [], more: ["--showConfig"] }), shown).exit;
    // Extract the JSON, since the project's configuration file may print other output too.
    const config = /^\{\r?$[^]*^\}/m.exec(readText(shown) ?? "")?.[0];
    if (config === undefined) return;
    writeFileSync(shown, config);
    const transform = { "": [require.resolve("../probes/jest-transformer.js"), { shown }] };
    this.jestFlags = [
      `--transform=${plainJson(transform)}`,
      "--transformIgnorePatterns=[]",
      `--cacheDirectory=${path.join(folder, "cache")}`,
    ];
  }

  private placesOf(files: readonly string[]): string[] {
    if (files.length === 0) return this.line.places;
    if (this.name !== "jest") return files.map(quoted);
    // Without `--runTestsByPath`, Jest treats each path as a regex, and changes its backslashes on Windows.
    return files.every((file) => statSync(file).isFile())
      ? [...files.map(quoted), "--runTestsByPath"]
      : files.map((file) => quoted(file.replace(/\W/g, ".")));
  }

  command({ files, isWorker = false, writesNothing, probing, more = [] }: Launch): Command {
    const { root } = this.project;
    const flags = [
      ...this.line.flags(isWorker),
      ...[...more, ...(probing ? this.jestFlags : [])].map(quoted),
    ];
    // Files go before the flags, since a Jest flag that takes a list would swallow them. Node needs its flags first.
    const words =
      this.name === "node" ? [...flags, ...this.placesOf(files)] : [...this.placesOf(files), ...flags];
    const folders = root
      .split(path.sep)
      .map((_, at, parts) => [...parts.slice(0, parts.length - at), "node_modules", ".bin"].join(path.sep));
    const env: NodeJS.ProcessEnv = { ...process.env, NO_COLOR: "1" };
    env[DRIVER_VARIABLE] = "cli/fuzz/driver.js";
    const pathKey = Object.keys(env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
    env[pathKey] = [...folders, env[pathKey]].join(path.delimiter);
    const preload = JSON.stringify(require.resolve("../probes/preload.js"));
    if (isWorker) env.NODE_OPTIONS = `--require ${preload} ${env.NODE_OPTIONS ?? ""}`;
    // Unless `CI` is set, Vitest writes any snapshots that are missing.
    if (isWorker && this.name === "vitest" && writesNothing) env.CI = "true";
    if (probing) {
      // Turn off the loaders' caches, so that instrumented code is never cached.
      const uncached = { TSX_DISABLE_CACHE: "1", BABEL_DISABLE_CACHE: "1", NODE_DISABLE_COMPILE_CACHE: "1" };
      Object.assign(env, uncached, {
        [PROBES_VARIABLE]: JSON.stringify(probing),
        [EDITOR_VARIABLE]: "cli/probes/editor.js",
      });
    }
    return { command: [this.start, ...words].join(" "), cwd: root, env };
  }
}

/** The runners to start. Throws if there is none, or if a package that `--include` names is not installed. */
export function runnersFor(project: Project, include: readonly string[]): Runner[] {
  const isInstalled = (name: string): boolean =>
    [`node_modules/${name}`, `node_modules/.pnpm/node_modules/${name}`].some((place) =>
      findUp(project.root, `${place}/package.json`),
    );
  const missing = include.find((name) => !isInstalled(name));
  if (missing !== undefined)
    throw new UsageError(`--include names '${missing}', which is no installed package.`);
  const runners = Runner.of(project);
  if (runners.length === 0) {
    throw new Error(
      "Found no runner for this command. It needs Vitest, Jest, Mocha or node:test, run on the TypeScript sources.\n" +
        "Add a `test` script for one of them, and run `arbitype init`.",
    );
  }
  return runners;
}
