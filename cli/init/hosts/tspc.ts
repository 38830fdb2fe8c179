import path from "node:path";
import { ts } from "ts-morph";
import { Settings, type Value } from "../edit/settings.js";
import type { Project } from "../project.js";
import { commands, option, rewriteScripts, unquote, withProgram, type Command } from "../scripts.js";

const entry = "arbitype/transformer";
const lines = [`"compilerOptions": { "plugins": [{ "transform": "${entry}" }] }`];
const template = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "nodenext",
    "strict": true,
    "types": ["node"],
    "sourceMap": true,
    "rootDir": ".",
    "outDir": "dist"
  }
}
`;

/** Whether a command compiles TypeScript to JavaScript, and does not only check it. */
export function emits(project: Project, command: Command): boolean {
  if (command.program !== "tsc" && command.program !== "tspc") return false;
  if (option(command, "--noEmit") === "false") return true;
  if (command.args.some((arg) => /^--(noEmit|emitDeclarationOnly|clean|version|init)$/i.test(arg)))
    return false;
  return configsOf(project, command).some((file) => writesJavaScript(project, file));
}

export function setUpTspc(project: Project): void {
  const builds = commands(project).filter((command) => emits(project, command));
  rewriteScripts(project, (command) =>
    command.program === "tsc" && emits(project, command) ? withProgram(command, tspcFor(command)) : undefined,
  );
  if (builds.length === 0)
    project.notes.add(
      "No script compiles with tsc. Compile your tests with `npx tspc`, and run its output, as in `node --enable-source-maps --test dist/test/*.test.js`.",
    );
  for (const { script, args } of builds) {
    if (args.some((arg) => /\.[cm]?tsx?$/.test(unquote(arg)))) {
      const reason = `The ${script} script names its files, so tsc reads no tsconfig.json. List them in one, with:`;
      project.obstacles.push({ reason, lines });
    }
  }
  const files =
    builds.length > 0 ? builds.flatMap((build) => configsOf(project, build)) : withReferences(project, ".");
  // Edit tsconfig.json first, so that the configurations that extend it need no edit.
  const base = project.path("tsconfig.json");
  for (const file of new Set(files.includes(base) ? [base, ...files] : files)) {
    if (file !== base && !project.find([file])) throw new Error(`${file} is compiled, but does not exist.`);
    project.edit(file, { entry, lines }, (document) => {
      if (document.original === undefined) {
        document.text = template;
        if (!project.version("@types/node") && !project.declared("@types/node"))
          project.notes.add(
            `@types/node is not installed. Run \`${project.install("@types/node")}\` before you compile.`,
          );
      }
      const [config] = Settings.of(document);
      const plugins = (read(project, file)?.options.plugins ?? []) as unknown as Record<string, Value>[];
      if (plugins.some((plugin) => plugin?.transform === entry)) return;
      const options = config.section("compilerOptions");
      // Setting `plugins` here overrides the inherited list, so copy the inherited plugins into it.
      if (!options.get("plugins")) options.setCode("plugins", `[${plugins.map(printInline).join(", ")}]`);
      options.addCode("plugins", options.print({ transform: entry }), "first");
    });
  }
}

function printInline(plugin: Value): string {
  return JSON.stringify(plugin, null, 1).replace(/\n */g, " ");
}

function tspcFor({ word, prefix }: Command): string {
  return /\bnode /.test(prefix)
    ? word.replace(/node_modules\/.*/, "node_modules/ts-patch/bin/tspc.js")
    : "tspc";
}

function configsOf(project: Project, command: Command): string[] {
  if (!["-b", "--build"].includes(command.args[0])) {
    return [configAt(project, option(command, "-p", "--project") ?? ".")];
  }
  const places = command.args.filter((arg) => !/^(-|\d?>|true$|false$)/.test(arg)).map(unquote);
  return (places.length > 0 ? places : ["."]).flatMap((place) => withReferences(project, place));
}

function configAt(project: Project, place: string): string {
  return project.path(place.endsWith(".json") ? place : path.join(place, "tsconfig.json"));
}

/**
 * Returns a tsconfig and all those that it references, directly or not. Leaves out any that has references but no
 * files.
 */
function withReferences(project: Project, place: string): string[] {
  const files = new Set([configAt(project, place)]);
  for (const file of files) {
    for (const reference of read(project, file)?.projectReferences ?? [])
      files.add(configAt(project, reference.path));
  }
  return [...files].filter((file) => {
    const config = read(project, file);
    return !config?.projectReferences || config.fileNames.length > 0;
  });
}

function writesJavaScript(project: Project, file: string): boolean {
  const options = read(project, file)?.options;
  return !options?.noEmit && !options?.emitDeclarationOnly;
}

/** Parses a tsconfig as the compiler would, including the edits that have not been saved yet. */
function read(project: Project, file: string): ts.ParsedCommandLine | undefined {
  return ts.getParsedCommandLineOfConfigFile(file, undefined, {
    ...ts.sys,
    readFile: (name) => project.open(name).text || undefined,
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  });
}
