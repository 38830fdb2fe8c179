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

/** JSON with no character that a shell reads, since cmd takes the inside of its strings for the outside of ours. */
function plainJson(value: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/\\\\|[ &|<>^%()!]/g, escaped);
}

function isRunner(name: string | undefined): name is RunnerName {
  return RUNNERS.includes(name as RunnerName);
}

export interface Launch {
  /** With none, those that the script names. */
  files: readonly string[];
  /** It has a task, and so its time-outs are lifted. */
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
    // Tools that measure coverage are left out, and a script's own Node options are added to ours.
    const prefix = (command?.prefix ?? "")
      .replace(/\b(?:npx +)?(?:c8|nyc) .*/, "")
      .replace(
        /\bNODE_OPTIONS=/,
        process.platform === "win32" ? '$&"%NODE_OPTIONS% "' : '$&"$NODE_OPTIONS "',
      );
    this.start = prefix + (command?.word ?? name);
    this.line = new CommandLine(name, command?.args ?? []);
  }

  /** Those that `npm test` runs. Where it runs none, the likeliest other one. */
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

  /** Jest's own transforms never see a package, so under probes one of ours goes around them. */
  async prepareProbes(supervisor: Supervisor): Promise<void> {
    if (this.name !== "jest") return;
    const folder = supervisor.newFolder();
    const shown = path.join(folder, "config");
    await supervisor.start(this.command({ files: [], more: ["--showConfig"] }), shown).exit;
    // Its configuration may print too.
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
    // Otherwise Jest takes each for a regex, in which it changes the backslashes on Windows.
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
    // Jest's flags may take lists, and Node's have to come first.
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
    // Elsewhere Vitest writes the snapshots that are missing.
    if (isWorker && this.name === "vitest" && writesNothing) env.CI = "true";
    if (probing) {
      // No loader may keep instrumented code.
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
