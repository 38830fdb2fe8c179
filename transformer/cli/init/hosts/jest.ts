import { readFileSync } from "node:fs";
import { UnsafeEdit } from "../edit/document.js";
import { Settings } from "../edit/settings.js";
import type { Project } from "../project.js";
import { commands, lacksTestScript, option, rewriteScripts, setScript, withProgram } from "../scripts.js";

export const jestConfigs = ["js", "ts", "mjs", "mts", "cjs", "cts", "json"].map(
  (end) => `jest.config.${end}`,
);

const entry = "arbitype/jest";
const typeScriptFiles = String.raw`^.+\.[cm]?tsx?$`;
const jsImports = String.raw`^(\.{1,2}/.*)\.js$`;
const esmFlag = "--experimental-vm-modules";

/** Whether Jest already has a way to run TypeScript here. */
export function hasJestCompiler(project: Project): boolean {
  const config = project.find(jestConfigs) ?? "package.json";
  const compilers = ["ts-jest", "@swc/jest", "@babel/preset-typescript"];
  return (
    compilers.some((name) => project.declared(name)) ||
    /ts-jest|arbitype\/jest/.test(project.open(config).text)
  );
}

export function setUpJest(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "jest");
  const esm = project.manifest.type === "module";
  // Tests that run as CommonJS today stay so, because `jest.mock` does not work on ES modules.
  if (esm && !hasJestCompiler(project)) {
    rewriteScripts(project, (command) =>
      command.word === "jest" && !command.text.includes(esmFlag)
        ? withProgram(command, `node ${esmFlag} node_modules/jest/bin/jest.js`).replace(/^npx /, "")
        : undefined,
    );
  }
  const mapped =
    esm || project.sources("**/*.{ts,tsx,mts,cts}").some((file) => importsJs(project.path(file)));
  const lines = [
    `transform: { ${JSON.stringify(typeScriptFiles)}: "${entry}" }, // ahead of other transforms`,
    `dependencyExtractor: "${entry}",`,
    ...(esm ? ['extensionsToTreatAsEsm: [".ts", ".tsx", ".mts"],'] : []),
    ...(mapped ? [`moduleNameMapper: { ${JSON.stringify(jsImports)}: "$1" },`] : []),
  ];
  const usual = project.find(jestConfigs) ?? (project.manifest.jest ? "package.json" : "jest.config.json");
  const files = commands(project)
    .filter(({ program }) => program === "jest")
    .map((command) => option(command, "--config", "-c") ?? usual);
  for (const file of new Set(files.length > 0 ? files : [usual])) {
    if (file !== usual && !project.find([file]))
      throw new Error(`A script gives Jest ${file}, which does not exist.`);
    project.edit(file, { entry, lines }, (document) => {
      if (document.original === undefined) document.text ||= "{}\n";
      const roots = Settings.of(document).map((root) =>
        file === "package.json" ? root.section("jest") : root,
      );
      for (const config of roots.flatMap(projectsOf)) {
        const wasEsm = config.strings("preset").some((preset) => /^ts-jest.*-esm/.test(preset));
        addTransform(config);
        if (esm || wasEsm) config.include("extensionsToTreatAsEsm", [".ts", ".tsx", ".mts"]);
        if (mapped && !config.get("resolver")) addMapper(config.section("moduleNameMapper"));
        addExtractor(project, config);
      }
    });
  }
}

function projectsOf(config: Settings): Settings[] {
  const inline = config.objects("projects");
  if (inline.length < config.items("projects").length) {
    throw new UnsafeEdit(
      "its `projects` have configuration files of their own, and each needs the transform",
    );
  }
  return inline.length > 0 ? inline : [config];
}

function addTransform(config: Settings): void {
  const usedBabel = !config.get("transform") && !config.get("preset");
  const transform = config.section("transform");
  if (transform.keys().some((key) => transform.strings(key)[0] === entry)) return;
  config.exclude("preset", /^ts-jest(\/presets\/default(-esm)?(-legacy)?)?$/);
  for (const key of transform.keys()) {
    if (matches(key, "/a.ts") && !matches(key, "/a.js")) transform.remove(key);
  }
  // Jest takes the first pattern that matches.
  transform.set(typeScriptFiles, entry, "first");
  // Any `transform` turns off Jest's default one, which JavaScript tests still need.
  if (usedBabel) transform.set(String.raw`^.+\.jsx?$`, "babel-jest");
}

/** Only `--watch` needs it, so a key that is taken is no reason to refuse. */
function addExtractor(project: Project, config: Settings): void {
  try {
    config.claim("dependencyExtractor");
    if (!config.get("dependencyExtractor")) config.set("dependencyExtractor", entry);
    if (config.strings("dependencyExtractor")[0] === entry) return;
  } catch (error) {
    if (!(error instanceof UnsafeEdit)) throw error;
  }
  project.notes.add(
    `\`jest --watch\` follows type-only imports only with \`dependencyExtractor: "${entry}"\`.`,
  );
}

function addMapper(mapper: Settings): void {
  if (!mapper.keys().some((key) => matches(key, "./a.js"))) mapper.set(jsImports, "$1");
}

function importsJs(file: string): boolean {
  return /(?:from|import)[\s(]*["']\.\.?\/[^"']*\.js["']/.test(readFileSync(file, "utf8"));
}

function matches(pattern: string, name: string): boolean {
  try {
    return new RegExp(pattern).test(name);
  } catch {
    throw new UnsafeEdit(`\`${pattern}\` is not a regular expression`);
  }
}
