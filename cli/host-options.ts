/**
 * Finds the options with which the project's host compiles each file. For Vitest and Jest, the only way to learn them
 * is to start the runner.
 */
import path from "node:path";
import { readText } from "../transformer/program/files.js";
import type { HostOptions } from "../transformer/program/config/plugin-options.js";
import { OPTIONS_VARIABLE } from "../transformer/program/workspace.js";
import { Runner } from "./fuzz/runner.js";
import { Project } from "./init/project.js";
import { option, testCommands } from "./init/scripts.js";
import type { Terminal } from "./terminal.js";
import { Supervisor } from "./workers/supervisor.js";

/** Returns the host's options for a file. Throws if they are unknown. */
export type OptionsOf = (file: string) => HostOptions;

/** Collects the options by having Vitest or Jest load the test files without running any test. */
export async function hostOptionsIn({ cwd, node }: Terminal): Promise<OptionsOf> {
  const project = new Project(cwd, node);
  const all = Runner.of(project);
  const runners = all.filter(({ name }) => name === "vitest" || name === "jest");
  if (runners.length === 0) {
    const compiling = testCommands(project).find(({ program }) => program === "tspc");
    const given = compiling && option(compiling, "-p", "--project");
    const tsconfig = given && project.path(given.endsWith(".json") ? given : `${given}/tsconfig.json`);
    return () => ({ tsconfig });
  }
  const noted = await Supervisor.during(async (supervisor) => {
    const file = path.join(supervisor.folder, "options");
    for (const runner of runners) {
      const command = runner.command({ files: [], more: ["--testNamePattern=no-test-has-this-name"] });
      await supervisor.start({ ...command, env: { ...command.env, [OPTIONS_VARIABLE]: file } }, `${file}.log`)
        .exit;
    }
    return readText(file) ?? "";
  });
  const lines = noted.split("\n").slice(0, -1);
  const known = new Map(lines.map((line) => JSON.parse(line) as [string, HostOptions]));
  return (file) => {
    const options = known.get(file) ?? (all.length > runners.length ? {} : undefined);
    if (options) return options;
    throw new Error(
      `${runners[0].name} did not load its test file, so the settings that it is compiled with are unknown`,
    );
  };
}
