/** A temporary project, and the commands that a user would run in it. */
import { spawn, type ChildProcess } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, vi } from "vitest";

/** An object is written as JSON. */
export type Files = Record<string, string | object>;

export interface Result {
  code: number | null;
  /** Both streams. */
  output: string;
}

/** What the runner of these tests sets, which would steer the runners under test. */
const INHERITED =
  /^(?:VITEST|ARBITYPE_|NODE_(?:OPTIONS|ENV|PATH)$|FORCE_COLOR$|npm_config_(?:local_prefix|ignore_scripts)$)/;

function launch(command: string, cwd: string, installation: string): { child: ChildProcess; read(): string } {
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
    PATH: path.join(installation, "node_modules/.bin") + path.delimiter + process.env.PATH,
    NO_COLOR: "1",
    ARBITYPE_SEED: "5eed",
  };
  const child = spawn(command, { cwd, env, shell: true, detached: true });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text: string) => (output += text));
  return { child, read: () => stripVTControlCharacters(output) };
}

/** Runs a shell command, with the programs of the packages in `installation`. */
export function run(command: string, cwd: string, installation = cwd): Promise<Result> {
  const { child, read } = launch(command, cwd, installation);
  return new Promise((resolve) => child.on("close", (code) => resolve({ code, output: read() })));
}

/** The output of a command that has to succeed. */
export async function succeed(command: string, cwd: string, installation = cwd): Promise<string> {
  const { code, output } = await run(command, cwd, installation);
  if (code !== 0) throw new Error(`\`${command}\` exited with ${code}:\n${output}`);
  return output;
}

export class Project {
  readonly root: string;

  /** It lies below `installation`, whose packages it uses, in a folder whose name has spaces. */
  constructor(
    private readonly installation: string,
    files: Files,
    name = "my project ",
  ) {
    this.root = mkdtempSync(path.join(installation, name));
    onTestFinished(() => rmSync(this.root, { recursive: true, maxRetries: 5 }));
    this.write(files);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      const file = path.join(this.root, name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content, null, 2));
    }
  }

  read(name: string): string {
    return readFileSync(path.join(this.root, name), "utf8");
  }

  edit(name: string, from: string, to: string): void {
    expect(this.read(name)).toContain(from);
    this.write({ [name]: this.read(name).replace(from, to) });
  }

  run(command: string): Promise<Result> {
    return run(command, this.root, this.installation);
  }

  succeed(command: string): Promise<string> {
    return succeed(command, this.root, this.installation);
  }

  /** The output of a command that has to fail. */
  async fail(command: string): Promise<string> {
    const { code, output } = await this.run(command);
    expect(code, output).not.toBe(0);
    return output;
  }

  /** Starts a watch. The function it gives waits for `pattern`, and gives the output since its last call. */
  watch(command: string): (pattern: RegExp) => Promise<string> {
    const { child, read } = launch(command, this.root, this.installation);
    const closed = new Promise((resolve) => child.on("close", resolve));
    onTestFinished(async () => {
      if (child.exitCode === null) process.kill(-(child.pid as number), "SIGKILL");
      await closed;
    });
    let seen = 0;
    return async (pattern) => {
      const isThere = () => {
        if (!pattern.test(read().slice(seen))) throw new Error(`No ${pattern} in:\n${read().slice(seen)}`);
      };
      await vi.waitFor(isThere, { timeout: 60_000, interval: 100 });
      // A watcher starts to look at new files only after it has printed its result.
      await new Promise((resolve) => setTimeout(resolve, 700));
      const output = read().slice(seen);
      seen += output.length;
      return output;
    };
  }
}
