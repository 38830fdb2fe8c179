/** Picks each file's `Toolchain`, which resolves and compiles it, from the nearest Vitest, Jest or Vite config. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { memo } from "../../../transformer/compiler/compiler.js";
import { normalise, readText } from "../../../transformer/program/files.js";
import { domFor, resolvedFrom } from "./dom.js";
import type { Toolchain } from "./toolchain.js";
import { TypeScriptToolchain } from "./typescript.js";
import { ViteToolchain } from "./vite.js";

const configsOf = (tool: string): string[] =>
  ["ts", "mts", "cts", "js", "mjs", "cjs", "json"].map((extension) => `${tool}.config.${extension}`);

/**
 * Returns the Vitest, Jest or Vite configuration file in `folder`. If `isForTests`, a Vite file counts only if it has a
 * `test` section. Otherwise any Vite file counts, as the fallback for a project with no test configuration.
 */
function configIn(folder: string, isForTests: boolean): string | undefined {
  const has = (name: string, text: RegExp): boolean => text.test(readText(`${folder}/${name}`) ?? "");
  const name = [
    ...[...configsOf("vitest"), ...configsOf("jest")].filter((one) => existsSync(`${folder}/${one}`)),
    ...(has("package.json", /"jest":\s*\{/) ? ["package.json"] : []),
    ...configsOf("vite").filter((one) => has(one, isForTests ? /\btest:/ : /./)),
  ].at(0);
  return name && `${folder}/${name}`;
}

interface JestProject {
  testEnvironment: string;
  setupFiles: string[];
  setupFilesAfterEnv: string[];
  moduleNameMapper: [string, string | string[]][];
}

function ofJest(root: string): Toolchain {
  const manifest = resolvedFrom(root, "jest/package.json");
  if (manifest === undefined) throw new Error("Jest is not installed.");
  const args = [path.join(manifest, "../bin/jest.js"), "--showConfig"];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: "utf8",
    timeout: 60_000,
  });
  // Extract the JSON, since the user's configuration file may print to stdout too.
  const shown = /^\{\r?$[^]*^\}/m.exec(stdout)?.[0];
  if (shown === undefined) throw new Error(stderr);
  const [project] = (JSON.parse(shown) as { configs: JestProject[] }).configs;
  const files = [...project.setupFiles, ...project.setupFilesAfterEnv].map(normalise);
  const setUp = { dom: domFor(project.testEnvironment, root), files, env: { NODE_ENV: "test" } };
  return new TypeScriptToolchain(setUp, project.moduleNameMapper);
}

export class Toolchains {
  private readonly plain = new TypeScriptToolchain();
  private readonly started = new Map<string, Promise<Toolchain>>();

  constructor(
    /** No configuration above this folder counts. */
    private readonly root: string,
    /** A folder that the toolchains may write to. */
    private readonly cache: string,
    private readonly warn: (text: string) => void,
  ) {}

  /** The project's folders from `folder` up. */
  private foldersFrom(folder: string): string[] {
    if (!`${folder}/`.startsWith(`${this.root}/`) || folder.includes("/node_modules")) return [];
    return [folder, ...(folder === this.root ? [] : this.foldersFrom(path.posix.dirname(folder)))];
  }

  private async start(config: string): Promise<Toolchain> {
    try {
      const isVite = path.basename(config).startsWith("vite");
      return isVite ? await ViteToolchain.start(config, this.cache) : ofJest(path.dirname(config));
    } catch (thrown) {
      this.warn(
        `${path.relative(this.root, config)} does not load, so its aliases, plugins and set-up are not used: ${(thrown as Error).message}\n`,
      );
      return this.plain;
    }
  }

  async of(file: string): Promise<Toolchain> {
    const folders = this.foldersFrom(path.posix.dirname(file));
    const config = [true, false]
      .flatMap((isForTests) => folders.map((one) => configIn(one, isForTests)))
      .find(Boolean);
    return config ? memo(this.started, config, () => this.start(config)) : this.plain;
  }

  async close(): Promise<void> {
    for (const toolchain of this.started.values()) await (await toolchain).close?.();
  }
}
