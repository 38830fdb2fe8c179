import type { HostName } from "../usage.js";
import { isDenoTest } from "./hosts/deno.js";
import { avaRunsSources } from "./hosts/ava.js";
import { hasJestCompiler, jestConfigs } from "./hosts/jest.js";
import { mochaConfig, mochaConfigs } from "./hosts/mocha.js";
import { isNodeTest } from "./hosts/node.js";
import { emits } from "./hosts/tspc.js";
import { namesLoader } from "./loaders.js";
import { configsOfNx, isNx } from "./members.js";
import type { Project } from "./project.js";
import { commands, lacksTestScript, testCommands, type Command } from "./scripts.js";

/**
 * Detects the hosts that a project tests with. Looks at its scripts first, then at its configuration files and, if
 * `mayGuess` is true, its dependencies.
 */
export function detectHosts(project: Project, mayGuess = true): HostName[] {
  const tests = testCommands(project);
  // A test command that names an output folder runs compiled code, even if no test script runs the build.
  const namesOutput = tests.some(({ text }) => /[\s"'](\.\/)?(dist|build|out|lib)\//.test(text));
  const compiled = (namesOutput ? commands(project) : tests).some((command) => emits(project, command));
  const named = (list: Command[]): HostName[] =>
    list.flatMap((command) => {
      const runner = runnerOf(command);
      if (runner === "ava" && !avaRunsSources(project) && project.declared("@ava/typescript")) return "tspc";
      return !runner ? [] : compiled && !runsSources(project, command) ? "tspc" : runner;
    });
  const present = (name: HostName, configured: unknown): HostName[] =>
    (mayGuess && project.declared(name)) || configured ? [name] : [];
  const inNx = (name: "vitest" | "jest"): HostName[] =>
    isNx(project) && configsOfNx(project, name).length > 0 ? [name] : [];
  const { jest, mocha } = project.manifest;
  const guesses: HostName[][] = [
    named(tests),
    compiled ? ["tspc"] : [],
    named(commands(project)),
    [...inNx("vitest"), ...inNx("jest")],
    present("vitest", project.sources("vitest.config.*").length),
    present("jest", jest ?? project.find(jestConfigs)),
    present("mocha", mocha ?? project.find(mochaConfigs)),
    present("ava", undefined),
    project.find(["bunfig.toml"]) ? ["bun"] : [],
    project.find(["deno.json", "deno.jsonc"]) ? ["deno"] : [],
    mayGuess && project.declared("ts-patch") ? ["tspc"] : [],
    // If the project has no runner, use node:test, which needs no installation.
    mayGuess && lacksTestScript(project) ? ["node"] : [],
  ];
  return [...new Set(guesses.find((hosts) => hosts.length > 0))];
}

export function hasOwnRunner(project: Project): boolean {
  return commands(project).some(runnerOf);
}

export function runnerOf(command: Command): HostName | undefined {
  if (isNodeTest(command)) return "node";
  if (isDenoTest(command)) return "deno";
  if (command.program === "bun" && command.args[0] === "test") return "bun";
  return (["vitest", "jest", "mocha", "ava"] as const).find((name) => name === command.program);
}

/** Whether a runner is given TypeScript, and not the compiler's output. */
function runsSources(project: Project, command: Command): boolean {
  const { program, word, text } = command;
  const namesTypeScript = /arbitype\/|\.[cm]?tsx?\b|\bts-node\b|\btsx\b/;
  if (["vitest", "bun", "deno"].includes(program) || word === "ts-mocha") return true;
  if (program === "ava") return avaRunsSources(project);
  if (namesTypeScript.test(text) || namesLoader(text)) return true;
  if (program === "jest") return hasJestCompiler(project);
  const config = program === "mocha" && mochaConfig(project, command);
  const settings = config ? project.open(config).text : JSON.stringify(project.manifest.mocha ?? "");
  return program === "mocha" && namesTypeScript.test(settings);
}
