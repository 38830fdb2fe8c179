/** The project's own test command, changed so that it runs once and only the files that it is given. */
import { spawn, type ChildProcess } from "node:child_process";
import { closeSync, openSync, statSync } from "node:fs";
import path from "node:path";
import { type Job, PROBES_VARIABLE } from "../../../runtime/fuzz/protocol.js";
import { takesValue } from "../init/hosts/node.js";
import { detectHosts, runnerOf } from "../init/detect.js";
import type { Project } from "../init/project.js";
import { commands, testCommands, unquote } from "../init/scripts.js";

const RUNNERS = ["vitest", "jest", "mocha", "node"] as const;
export type RunnerName = (typeof RUNNERS)[number];

/** Flags that would watch, repeat, stop early, limit the time or instrument the code a second time. */
const UNWANTED =
  /^(?:run|watch|-w|-b|--(?:watch(?:All)?|ui|coverage(?:\..*)?|experimental-test-coverage|bail|parallel|retr(?:y|ies)|test-timeout|(?:only)?[cC]hanged)(?:=.*)?)$/;
const TAKES_NUMBER = /^--(?:bail|retr(?:y|ies)|test-timeout)$/;
const TAKES_PATH =
  /^(?:-[cnpr]|--(?:config|root(?:Dir)?|roots|dir|projects?|file|ignore|exclude|tsconfig|reporters?|node-option|setupFiles\w*))$/;

const ADDED: Record<RunnerName, string[]> = {
  vitest: ["--run", "--coverage.enabled=false", "--bail=0", "--retry=0"],
  jest: ["--runInBand", "--coverage=false", "--bail=0", "--watchAll=false"],
  mocha: ["--no-parallel", "--no-bail", "--no-watch", "--retries=0"],
  node: [],
};

export function quoted(word: string): string {
  return process.platform === "win32" ? JSON.stringify(word) : `'${word.replaceAll("'", "'\\''")}'`;
}

function isRunner(name: string | undefined): name is RunnerName {
  return RUNNERS.includes(name as RunnerName);
}

export class Runner {
  readonly name: RunnerName;
  readonly flags: string[] = [];
  private readonly start: string;
  /** The files and patterns that the script names. */
  private readonly places: string[] = [];

  constructor(
    private readonly project: Project,
    private readonly include: readonly string[],
  ) {
    const all = [...testCommands(project), ...commands(project)];
    const command = all.find((one) => isRunner(runnerOf(one)));
    const [guess] = detectHosts(project);
    const name = command ? runnerOf(command) : guess === "node" ? undefined : guess;
    if (!isRunner(name) || guess === "tspc") {
      throw new Error(
        "Found no runner to fuzz with. It needs Vitest, Jest, Mocha or node:test, run on the TypeScript sources.\n" +
          "Add a `test` script for one of them, and run `arbitype init`.",
      );
    }
    this.name = name;
    // Tools that measure coverage are left out, and a script's own Node options are added to ours.
    const prefix = (command?.prefix ?? "")
      .replace(/\b(?:npx +)?(?:c8|nyc) .*/, "")
      .replace(/\bNODE_OPTIONS=/, '$&"$NODE_OPTIONS "');
    this.start = prefix + (command?.word ?? name);
    command?.args.forEach((arg, at, args) => {
      const previous = args[at - 1] ?? "";
      if (
        UNWANTED.test(arg) ||
        (TAKES_NUMBER.test(previous) && /^\d+$/.test(arg)) ||
        /^\d?[<>]/.test(previous) ||
        /^\d?[<>]/.test(arg)
      )
        return;
      const isValue = arg.startsWith("-") || TAKES_PATH.test(previous) || takesValue.test(previous);
      (!isValue && this.isPlace(unquote(arg)) ? this.places : this.flags).push(arg);
    });
    this.flags.push(...ADDED[name]);
  }

  private isPlace(word: string): boolean {
    return (
      /\*|\.[cm]?[jt]sx?$/.test(word) ||
      statSync(this.project.path(word), { throwIfNoEntry: false }) !== undefined
    );
  }

  /** Runs the tests in `files`, or else those of the script. `log` gets all that it prints. */
  launch(files: readonly string[], job: Job | undefined, log: string, extra: string[] = []): ChildProcess {
    const { root } = this.project;
    // Jest takes a file's name for a pattern.
    const names = files.map((file) => quoted(this.name === "jest" ? file.replace(/[^\w/]/g, "\\$&") : file));
    const places = files.length > 0 ? names : this.places;
    // Jest's flags may take lists, and Node's have to come first.
    const words = this.name === "node" ? [...this.flags, ...places] : [...places, ...this.flags, ...extra];
    const folders = root
      .split(path.sep)
      .map((_, at, parts) => [...parts.slice(0, parts.length - at), "node_modules", ".bin"].join(path.sep));
    const preload = JSON.stringify(require.resolve("../../hosts/node/fuzz-preload.js"));
    const fuzzing = job && {
      _ARBITYPE_JOB: JSON.stringify(job),
      [PROBES_VARIABLE]: JSON.stringify(this.include),
      NODE_OPTIONS: `--require ${preload} ${process.env.NODE_OPTIONS ?? ""}`,
      // No loader may keep instrumented code, or refuse it for its types.
      TSX_DISABLE_CACHE: "1",
      BABEL_DISABLE_CACHE: "1",
      NODE_DISABLE_COMPILE_CACHE: "1",
      TS_NODE_LOG_ERROR: "true",
    };
    const output = openSync(log, "w");
    try {
      return spawn([this.start, ...words].join(" "), {
        cwd: root,
        env: {
          ...process.env,
          ...fuzzing,
          NO_COLOR: "1",
          PATH: [...folders, process.env.PATH].join(path.delimiter),
        },
        shell: true,
        // A group of its own, so that Ctrl-C reaches only the command, and a kill reaches the runner's workers too.
        detached: process.platform !== "win32",
        stdio: ["ignore", output, job ? output : "ignore"],
      });
    } finally {
      closeSync(output);
    }
  }
}

export function kill({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (process.platform === "win32") spawn("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}
