import { statSync } from "node:fs";
import path from "node:path";
import { namesArbitype, namesLoader, REGISTER, REWRITE, runsTypeScript, withRewriting } from "../loaders.js";
import type { Project } from "../project.js";
import {
  commands,
  lacksTestScript,
  rewriteScripts,
  setScript,
  unquote,
  withProgram,
  type Command,
} from "../scripts.js";
import { below } from "../versions.js";

const typeScript = /\.[cm]?tsx?$/;
export const takesValue =
  /^(-r|-C|--(import|require|(experimental-)?loader|conditions|env-file|test-(reporter(-destination)?|(name|skip)-pattern|concurrency|timeout|shard|isolation|global-setup|coverage-\w+)))$/;

/** Whether a command runs `--test`, or is part of a test script and runs a TypeScript test file directly. */
export function isNodeTest({ script, program, args }: Command): boolean {
  if (!["node", "tsx", "ts-node"].includes(program)) return false;
  const isTestFile = (arg: string): boolean => typeScript.test(arg) && /test|spec/.test(arg);
  return args.includes("--test") || (/^test(:|$)/.test(script) && args.map(unquote).some(isTestFile));
}

export function setUpNode(project: Project): void {
  if (!commands(project).some(isNodeTest)) {
    setScript(project, lacksTestScript(project) ? "test" : "test:properties", "node --test");
  }
  rewriteScripts(project, (command) => {
    if (!isNodeTest(command)) return undefined;
    const { text, program, word, args } = command;
    if (namesArbitype(text)) return undefined;
    if (program !== "node") return withProgram(command, `${word} --require ${REWRITE}`);
    if (namesLoader(text)) return withRewriting(text);
    if (runsTypeScript(project, text)) return withProgram(command, `${word} --require ${REWRITE}`);
    const registered = withProgram(command, `${word} --import ${REGISTER}`);
    return args.includes("--test") ? withTestFiles(project, command, registered) : registered;
  });
}

/** Adds patterns for the test files to the command, since `node --test` may not find TypeScript files by itself. */
function withTestFiles(project: Project, { args, prefix }: Command, text: string): string {
  const redirect = args.findIndex((arg) => /^\d?[<>]/.test(arg));
  const places = args
    .slice(0, redirect < 0 ? undefined : redirect)
    .filter((arg, index) => !arg.startsWith("-") && !takesValue.test(args[index - 1]));
  if (places.length === 0 && !prefix.startsWith("glob ")) {
    const patterns = testPatterns(project, ".") ?? spell(project, ["test/*.test.ts"]);
    return text.replace(/(?= \d?[<>])|$/, ` ${patterns}`);
  }
  for (const place of places) {
    const name = unquote(place);
    if (statSync(project.path(name), { throwIfNoEntry: false })?.isDirectory()) {
      const patterns = testPatterns(project, name);
      if (patterns) text = text.replace(/(?<= )\S+/g, (word) => (word === place ? patterns : word));
    } else if (name !== place && name.includes("*") && below(project.node, 21)) {
      project.notes.add(`Node ${project.node} does not expand ${place}. Remove the quotes, or use Node 22.`);
    }
  }
  return text;
}

/** Returns patterns for the TypeScript and JavaScript test files under `folder`, or `undefined` if there are none. */
function testPatterns(project: Project, folder: string): string | undefined {
  const files = project.sources(path.posix.join(folder, "**/*.{js,cjs,mjs,ts,cts,mts,tsx}"));
  const suffix = (file: string): string | undefined => /(?:[._-]test|\.spec)\.\w+$/.exec(file)?.[0];
  // Node runs every file in a `test` folder. But if some TypeScript files are named like tests (`a.test.ts`), the other
  // TypeScript files are assumed to be helpers.
  const hasNamed = files.some((file) => suffix(file) && typeScript.test(file));
  const patterns = files.flatMap((file) => {
    const parts = file.split("/").slice(0, -1);
    const name = path.posix.basename(file);
    if (suffix(file))
      return [
        ...parts.map((part, depth) => (depth > 0 && folder === "." ? "*" : part)),
        `*${suffix(file)}`,
      ].join("/");
    if (/\.d\.\w+$/.test(file) || (hasNamed && typeScript.test(file))) return [];
    if (parts.includes("test")) return [...parts, `*${path.extname(file)}`].join("/");
    return /^test[.-]/.test(name) ? file : [];
  });
  return patterns.length > 0 ? spell(project, patterns) : undefined;
}

/**
 * Formats glob patterns for a package.json script. Node 20 leaves globbing to the shell. The shell does not support
 * `**`, and if a pattern matches nothing, it passes the pattern itself to Node.
 */
function spell(project: Project, patterns: string[]): string {
  const forShell = below(project.node, 21);
  if (forShell) {
    project.notes.add(
      "Node 20 does not search for .ts tests, so the script lists them. Add new folders to it.",
    );
  }
  const spelled = patterns.map((pattern) =>
    forShell
      ? pattern.replace(/[^\w*./-]/gu, "\\$&")
      : `"${pattern.replace(/\/(\*\/)*\*(?=[^/]*$)/, "/**/*")}"`,
  );
  return [...new Set(spelled)].join(" ");
}
