import type { Document } from "../edit/document.js";
import { Settings } from "../edit/settings.js";
import { loaderPattern, withoutLoaders } from "../loaders.js";
import type { Project } from "../project.js";
import {
  commands,
  lacksTestScript,
  option,
  rewriteScripts,
  setScript,
  withProgram,
  type Command,
} from "../scripts.js";

export const mochaConfigs = ["cjs", "js", "mjs", "yaml", "yml", "jsonc", "json"].map(
  (end) => `.mocharc.${end}`,
);

const entry = "arbitype/register";
const lines = [
  `"node-option": ["import=${entry}"],`,
  '"extension": ["js", "cjs", "mjs", "ts", "cts", "mts"],',
];
const yamlLines = `node-option: [import=${entry}]\nextension: [js, cjs, mjs, ts, cts, mts]\n`;
const loaderKeys = ["require", "import", "loader", "experimental-loader", "node-option"];

export function mochaConfig(project: Project, command?: Command): string | undefined {
  return (command && option(command, "--config")) ?? project.find(mochaConfigs);
}

export function setUpMocha(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "mocha");
  rewriteScripts(project, (command) => {
    if (command.program !== "mocha") return undefined;
    // Only `mocha` itself passes options on to Node.
    const text = withProgram(
      command,
      command.word.replace(/\/bin\/_mocha$/, "/bin/mocha.js").replace(/(_|ts-)mocha$/, "mocha"),
    );
    const tsMochaFlags = / (?:(?:-p|--project) \S+|--paths|--type-check)/g;
    return withoutLoaders(command.word === "ts-mocha" ? text.replace(tsMochaFlags, "") : text);
  });
  const runs = commands(project).filter(({ program }) => program === "mocha");
  for (const command of runs.length > 0 ? runs : [undefined]) {
    let file = mochaConfig(project, command) ?? (project.manifest.mocha ? "package.json" : undefined);
    if (file && !project.find([file])) throw new Error(`A script gives Mocha ${file}, which does not exist.`);
    const flags = command?.args.flatMap((arg) => /^--([\w-]+)/.exec(arg)?.[1] ?? []) ?? [];
    if (file && /\.ya?ml$/.test(file)) {
      const yaml = project.open(file);
      dropYamlLoaders(project, yaml);
      // Mocha refuses a YAML file with no keys, so one that was emptied takes the settings itself.
      if (!/^[^\s#-]/m.test(yaml.text)) yaml.splice(yaml.text.length, yaml.text.length, yamlLines);
      if (yaml.text.includes(entry)) continue;
      flags.push(...(yaml.text.match(/^[\w-]+(?=:)/gm) ?? []));
      // Mocha joins the lists in package.json to those of its own file.
      file = "package.json";
    }
    project.edit(file ?? ".mocharc.json", { entry, lines }, (document) => {
      if (document.original === undefined) document.text ||= "{}\n";
      for (const root of Settings.of(document)) {
        addLoader(
          file === "package.json" ? root.section("mocha") : root,
          flags,
          command?.text.includes(entry),
        );
      }
    });
  }
}

function addLoader(config: Settings, flags: string[], inScript = false): void {
  if (!inScript && !loaderKeys.some((key) => config.strings(key).some((value) => value.endsWith(entry)))) {
    for (const key of loaderKeys) config.exclude(key, loaderPattern);
    // Once it has a `node-option`, Mocha drops the Node flags that are given by their own names.
    const names = [...flags, ...config.keys()];
    const bare = names.some(
      (name) => name !== "require" && /^(expose|experimental|max|import|loader|enable)\b/.test(name),
    );
    if (bare && !names.includes("node-option")) config.include("import", [entry]);
    else config.include("node-option", [`import=${entry}`]);
  }
  const listed = config.strings("extension");
  if (listed.some((extension) => /\bts\b/.test(extension))) return;
  // A list replaces Mocha's default one.
  config.include("extension", [...(listed.length > 0 ? [] : ["js", "cjs", "mjs"]), "ts", "cts", "mts"]);
}

/** Removes the loaders that have a line to themselves, and asks for any other to be removed by hand. */
function dropYamlLoaders(project: Project, document: Document): void {
  const keys = loaderKeys.join("|");
  const isLoader = (word: string): boolean => loaderPattern.test(word);
  const block = new RegExp(String.raw`^(?:${keys}):.*\r?\n?(?:[ \t]*[-#].*\r?\n?)*`, "gm");
  document.text = document.text.replace(block, (whole) => {
    const words = (line: string): string[] =>
      line.replace(/#.*|^[\w-]+:|^\s*- /g, "").match(/[^\s,"'[\]]+/g) ?? [];
    const all = whole.split(/(?<=\n)/);
    if (!all.flatMap(words).some(isLoader)) return whole;
    const kept = all.filter((line) => !words(line).some(isLoader));
    const mixed = all.find((line) => words(line).some(isLoader) && !words(line).every(isLoader));
    if (mixed) {
      const reason = `Cannot edit ${document.name}: ${entry} replaces the TypeScript loader. Take it out of:`;
      project.obstacles.push({ reason, lines: [mixed.trim()] });
      return whole;
    }
    return kept.filter((line) => kept.flatMap(words).length > 0 || /^\s*#/.test(line)).join("");
  });
}
