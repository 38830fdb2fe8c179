import { Settings } from "./edit/settings.js";
import type { Project } from "./project.js";

/** One command of a package.json script. The script `tsc && mocha` has two. */
export interface Command {
  script: string;
  text: string;
  /** The program that the command runs, ignoring environment variables and wrappers such as `npx` and `c8`. */
  program: string;
  /**
   * `word` is the program as written, `prefix` is the text before it, and `args` are the words after it, still quoted.
   */
  prefix: string;
  word: string;
  args: string[];
}

const wordPattern = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\$\([^)]*\)|\\.|[<>]&|[^\s"'&|;()])+/g;
const commandPattern = new RegExp(`${wordPattern.source}(?:[ \\t]+${wordPattern.source})*`, "g");
const programPattern =
  /(?:^|\/|yarn bin )(vitest|jest|ava|mocha|_mocha|ts-mocha|tsc|tspc|node|tsx|ts-node)(?:\.[cm]?js|\))?$/;
const wrapperPattern = /^(\w+=.*|npx|pnpm|yarn|bunx|cross-env|env|dotenv|c8|nyc|glob|time)$/;

export function unquote(word: string): string {
  return word.replace(/["']/g, "");
}

function parseCommand(script: string, text: string): Command {
  const words = [...text.matchAll(wordPattern)];
  const names = words.map(([word]) => (word.includes("=") ? undefined : programPattern.exec(word)?.[1]));
  let index = wrapperPattern.test(words[0][0]) ? Math.max(0, names.findIndex(Boolean)) : 0;
  // If one program launches another, use the second, as in
  // `node --experimental-vm-modules node_modules/jest/bin/jest.js`.
  const launched = words.findIndex(
    ([word], at) => at > index && names[at] && /node_modules\/|^\$\(yarn bin /.test(word),
  );
  if (names[index] && launched > 0) index = launched;
  return {
    script,
    text,
    program: (names[index] ?? words[index][0]).replace(/^(_|ts-)mocha$/, "mocha"),
    prefix: text.slice(0, words[index].index),
    word: words[index][0],
    args: words.slice(index + 1).map(([word]) => word),
  };
}

export function commands(project: Project): Command[] {
  return Object.entries(project.manifest.scripts ?? {}).flatMap(([script, line]) =>
    (String(line).match(commandPattern) ?? []).map((text) => parseCommand(script, text)),
  );
}

/**
 * Returns the commands of the scripts whose names match `first`, and of the scripts that those run, directly or not.
 */
export function testCommands(project: Project, first = /^test(:|$)/): Command[] {
  const all = commands(project);
  const reached = new Set(all.map(({ script }) => script).filter((script) => first.test(script)));
  for (const name of reached) {
    for (const { script, text } of all) {
      if (script === `pre${name}`) reached.add(script);
      if (script !== name || !/\b(npm|pnpm|yarn|bun|run-[sp]|node --run)\b/.test(text)) continue;
      for (const word of text.split(/\s+/)) reached.add(unquote(word));
    }
  }
  return all.filter(({ script }) => reached.has(script));
}

/** The value of `--name value` or `--name=value`. */
export function option({ args }: Command, ...names: string[]): string | undefined {
  const words = args.flatMap((arg) => (arg.startsWith("-") ? arg.split(/=(.*)/, 2) : arg));
  const value = words.find((_, index) => names.includes(words[index - 1]));
  return value && unquote(value);
}

/**
 * Replaces each command in the scripts with the text that `change` returns. `undefined` leaves the command as it is.
 */
export function rewriteScripts(project: Project, change: (command: Command) => string | undefined): void {
  for (const [script, line] of Object.entries(project.manifest.scripts ?? {})) {
    const changed = String(line).replace(
      commandPattern,
      (text) => change(parseCommand(script, text)) ?? text,
    );
    if (changed !== String(line)) setScript(project, script, changed);
  }
}

export function setScript(project: Project, name: string, line: string): void {
  Settings.of(project.open("package.json"))[0].section("scripts").set(name, line);
}

/** Whether `test` is missing, or still what `npm init` wrote. */
export function lacksTestScript(project: Project): boolean {
  return /^$|no test specified/.test(String(project.manifest.scripts?.test ?? ""));
}

/** Returns the command's text with its program replaced by `program`. The spacing is kept. */
export function withProgram({ text, prefix, word }: Command, program: string): string {
  return prefix + program + text.slice(prefix.length + word.length);
}
