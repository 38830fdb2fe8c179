import type { Document } from "../edit/document.js";
import { Settings } from "../edit/settings.js";
import {
  itemBefore,
  loaderPattern,
  namesArbitype,
  REGISTER,
  REWRITE,
  rewriteBeforeLoaders,
  runsTypeScript,
  withRewriting,
} from "../loaders.js";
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

const manual = {
  entry: "arbitype/",
  lines: [
    `"require": ["${REWRITE}", ...], // before your TypeScript loader. With no loader:`,
    `"node-option": ["import=${REGISTER}"],`,
    '"extension": ["js", "cjs", "mjs", "ts", "cts", "mts"],',
  ],
};
const loaderKeys = ["require", "import", "loader", "experimental-loader", "node-option"];

export function mochaConfig(project: Project, command?: Command): string | undefined {
  return (command && option(command, "--config")) ?? project.find(mochaConfigs);
}

export function setUpMocha(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "mocha");
  rewriteScripts(project, (command) => {
    if (command.program !== "mocha" || namesArbitype(command.text)) return undefined;
    return command.word === "ts-mocha"
      ? withProgram(command, `ts-mocha --require ${REWRITE}`)
      : withRewriting(command.text);
  });
  const runs = commands(project).filter(({ program }) => program === "mocha");
  for (const command of runs.length > 0 ? runs : [undefined]) configure(project, command);
}

function configure(project: Project, command: Command | undefined): void {
  const own = mochaConfig(project, command);
  if (own && !project.find([own])) throw new Error(`A script gives Mocha ${own}, which does not exist.`);
  const settings = (): string =>
    [command?.text, own && project.open(own).text, JSON.stringify(project.manifest.mocha)].join("\n");
  if (namesArbitype(settings())) return;

  const isYaml = own !== undefined && /\.ya?ml$/.test(own);
  const edit = (file: string, change: (config: Settings) => unknown): void =>
    project.edit(file, manual, (document) => {
      if (document.original === undefined) document.text ||= "{}\n";
      for (const root of Settings.of(document))
        change(file === "package.json" ? root.section("mocha") : root);
    });
  if (isYaml) rewriteInYaml(project.open(own));
  for (const file of [...(own && !isYaml ? [own] : []), ...(project.manifest.mocha ? ["package.json"] : [])])
    edit(file, (config) => rewriteBeforeLoaders(config, loaderKeys));
  if (namesArbitype(settings()) || project.obstacles.length > 0) return;

  // Mocha concatenates the lists in package.json with those in .mocharc, so a YAML file need not be edited.
  const file = isYaml ? "package.json" : (own ?? (project.manifest.mocha ? "package.json" : ".mocharc.json"));
  const [text, isRunning] = [settings(), runsTypeScript(project, settings())];
  edit(file, (config) =>
    isRunning ? config.addCode("require", config.print(REWRITE), "first") : addCompiler(config, text),
  );
  if (isRunning) return;
  // Replace `_mocha` with `mocha`, since only `mocha` passes options on to Node.
  rewriteScripts(project, (other) =>
    other.text === command?.text
      ? withProgram(other, other.word.replace(/\/bin\/_mocha$/, "/bin/mocha.js").replace(/_mocha$/, "mocha"))
      : undefined,
  );
}

function addCompiler(config: Settings, settings: string): void {
  // If `node-option` is set, Mocha ignores Node flags that are given directly, such as `--expose-gc`.
  const hasBareFlags =
    /(?:--|^\s*|["'{,] ?)(?:expose|experimental|max|import|loader|enable)\b[\w-]*(?:["']?:|[ =]|$)/m.test(
      settings,
    );
  if (hasBareFlags && !settings.includes("node-option")) config.include("import", [REGISTER]);
  else config.include("node-option", [`import=${REGISTER}`]);
  const listed = config.strings("extension");
  if (listed.some((extension) => /\bts\b/.test(extension))) return;
  // Setting `extension` replaces Mocha's default list, so repeat the defaults.
  config.include("extension", [...(listed.length > 0 ? [] : ["js", "cjs", "mjs"]), "ts", "cts", "mts"]);
}

/**
 * Inserts arbitype's entry point before each loader in a YAML file. A loader may be written as `require: tsx`, as
 * `require: [tsx]`, or as `- tsx` on its own line.
 */
function rewriteInYaml(document: Document): void {
  const block = new RegExp(
    String.raw`^(${loaderKeys.join("|")}):(.*\r?\n?(?:[ \t]*[-#].*\r?\n?|[ \t]+.*\r?\n?)*)`,
    "gm",
  );
  const lineBreak = document.text.includes("\r\n") ? "\r\n" : "\n";
  document.text = document.text.replace(block, (_, key: string, value: string) => {
    const edited = value.replace(
      /#.*|(^[ \t]*- +)?(["']?)([\w@][^\s,"'[\]]*)\2/gm,
      (whole: string, dash?: string, _quote?: string, item = "") => {
        if (!loaderPattern.test(item)) return whole;
        const ours = itemBefore(key, item);
        if (dash) return `${dash}${ours}${lineBreak}${whole}`;
        return value.trimStart().startsWith("[") ? `${ours}, ${whole}` : `[${ours}, ${whole}]`;
      },
    );
    return `${key}:${edited}`;
  });
}
