import { readFileSync } from "node:fs";
import { JEST_ENTRY, patternFor } from "../../../hosts/jest/config.js";
import { Document, UnsafeEdit } from "../edit/document.js";
import { wrapExport } from "../edit/imports.js";
import { Settings } from "../edit/settings.js";
import type { Project } from "../project.js";
import { commands, lacksTestScript, option, rewriteScripts, setScript, withProgram } from "../scripts.js";

export const jestConfigs = ["js", "ts", "mjs", "mts", "cjs", "cts", "json"].map(
  (end) => `jest.config.${end}`,
);

const entry = JEST_ENTRY;
const typeScriptFiles = String.raw`^.+\.[cm]?tsx?$`;
const jsImports = String.raw`^(\.{1,2}/.*)\.js$`;
const esmFlag = "--experimental-vm-modules";

const COMPILERS =
  /ts-jest|@swc(?:-node)?\/jest|esbuild-jest|jest-esbuild|@sucrase\/jest|next\/jest|jest-preset-angular|jest-expo|react-native|arbitype\/jest/;
const BABEL_PRESETS = /typescript|next\/babel|react-native|expo|react-app|gatsby|@nx\/|@vue\//;

/** Whether Jest already has a way to run TypeScript here. */
export function hasJestCompiler(project: Project, file = project.find(jestConfigs)): boolean {
  const { jest, babel } = project.manifest;
  const config = file && file !== "package.json" ? project.open(file).text : JSON.stringify(jest ?? "");
  const babelFiles = [...project.sources("babel.config.*"), ...project.sources(".babelrc*")].map(
    (name) => project.open(name).text,
  );
  const hasTests = project.sources("**/*.{test,spec}.{ts,tsx,mts,cts}").length > 0;
  return (
    COMPILERS.test(config) ||
    BABEL_PRESETS.test([...babelFiles, JSON.stringify(babel)].join()) ||
    // Set up in some other file, or by a tool that is not known here.
    (hasTests && /\b(?:preset|transform|require|import)\b/.test(config)) ||
    ["ts-jest", "@swc/jest"].some(
      (name) => project.declared(name) && /\b(?:preset|require|import)\b/.test(config),
    )
  );
}

export function setUpJest(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "jest");
  const usual = project.find(jestConfigs) ?? (project.manifest.jest ? "package.json" : "jest.config.json");
  const files = commands(project)
    .filter(({ program }) => program === "jest")
    .map((command) => option(command, "--config", "-c") ?? usual);
  for (const file of new Set(files.length > 0 ? files : [usual])) {
    if (file !== usual && !project.find([file]))
      throw new Error(`A script gives Jest ${file}, which does not exist.`);
    if (hasJestCompiler(project, file)) joinCompiler(project, file);
    else addCompiler(project, file);
  }
}

function configsIn(document: Document): Settings[] {
  if (document.original === undefined) document.text ||= "{}\n";
  return Settings.of(document)
    .map((root) => (document.name === "package.json" ? root.section("jest") : root))
    .flatMap(projectsOf);
}

function hasEntry(config: Settings): boolean {
  return config
    .objects("transform")
    .some((transform) => transform.keys().some((key) => transform.strings(key)[0] === entry));
}

/** Puts arbitype ahead of the project's transforms, and leaves those as they are. */
function joinCompiler(project: Project, file: string): void {
  const lines = [
    `transform: { ${JSON.stringify(patternFor([]))}: ["${entry}", { compile: false }] }, // ahead of other transforms`,
  ];
  project.edit(file, { entry, lines }, (document) => {
    const before = document.text;
    if (/\bwithArbitype\(/.test(before)) return;
    try {
      for (const config of configsIn(document).filter((one) => !hasEntry(one))) {
        const taken = config.get("transform") && config.section("transform").keys();
        const transform = config.section("transform");
        const options = document.isJson ? '{ "compile": false }' : "{ compile: false }";
        // Jest takes the first pattern that matches.
        transform.setCode(patternFor(taken), `[${transform.print(entry)}, ${options}]`, "first");
        addExtractor(project, config);
      }
    } catch (error) {
      document.text = before;
      if (
        !(error instanceof UnsafeEdit) ||
        document.isJson ||
        /\bprojects\b/.test(before) ||
        before.includes(entry)
      )
        throw error;
      wrapExport(document, entry, "withArbitype");
    }
  });
}

/** Makes arbitype the compiler, for a project that has none. */
function addCompiler(project: Project, file: string): void {
  const esm = project.manifest.type === "module";
  if (esm) {
    rewriteScripts(project, (command) =>
      command.word === "jest" && !command.text.includes(esmFlag)
        ? withProgram(command, `node ${esmFlag} node_modules/jest/bin/jest.js`).replace(/^npx /, "")
        : undefined,
    );
  }
  const mapped =
    esm || project.sources("**/*.{ts,tsx,mts,cts}").some((name) => importsJs(project.path(name)));
  const lines = [
    `transform: { ${JSON.stringify(typeScriptFiles)}: "${entry}" }, // ahead of other transforms`,
    `dependencyExtractor: "${entry}",`,
    ...(esm ? ['extensionsToTreatAsEsm: [".ts", ".tsx", ".mts"],'] : []),
    ...(mapped ? [`moduleNameMapper: { ${JSON.stringify(jsImports)}: "$1" },`] : []),
  ];
  project.edit(file, { entry, lines }, (document) => {
    for (const config of configsIn(document)) {
      const usedBabel = !config.get("transform") && !config.get("preset");
      config.section("transform").set(typeScriptFiles, entry, "first");
      // Any `transform` turns off Jest's default one, which JavaScript tests still need.
      if (usedBabel) config.section("transform").set(String.raw`^.+\.jsx?$`, "babel-jest");
      if (esm) config.include("extensionsToTreatAsEsm", [".ts", ".tsx", ".mts"]);
      if (mapped && !config.get("resolver")) addMapper(config.section("moduleNameMapper"));
      addExtractor(project, config);
    }
  });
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
