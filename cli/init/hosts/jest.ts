import { readFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { JEST_ENTRY, patternFor } from "../../../transformer/hosts/jest/config.js";
import { findUp, shownFrom } from "../../../transformer/program/files.js";
import { Document, UnsafeEdit } from "../edit/document.js";
import { wrapExport } from "../edit/imports.js";
import { Settings } from "../edit/settings.js";
import { configsOfNx, isNx } from "../members.js";
import { type Project } from "../project.js";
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
  const { babel } = project.manifest;
  const { text, file: place } = project.open(file ?? "package.json");
  const isManifest = path.basename(place) === "package.json";
  const config = isManifest ? JSON.stringify(JSON.parse(text.replace(/^\ufeff/, "")).jest ?? "") : text;
  const babelFiles = [...new Set([project.topFolder, project.root, path.dirname(place)])].flatMap((folder) =>
    project
      .sources("{babel.config.*,.babelrc*}", folder)
      .map((name) => project.open(path.join(folder, name)).text),
  );
  const hasTests = project.sources("**/*.{test,spec}.{ts,tsx,mts,cts}").length > 0;
  return (
    COMPILERS.test(config) ||
    BABEL_PRESETS.test([...babelFiles, JSON.stringify(babel)].join()) ||
    // The compiler may be set up in another file, or by a tool that we do not recognise.
    (hasTests && /\b(?:preset|transform|require|import)\b/.test(config)) ||
    ["ts-jest", "@swc/jest"].some(
      (name) => project.declared(name) && /\b(?:preset|require|import)\b/.test(config),
    )
  );
}

/** Returns the file in `folder` that holds Jest's configuration, or the file to create if there is none. */
function configIn(project: Project, folder: string): string {
  const manifest = path.join(folder, "package.json");
  const hasKey = /"jest"\s*:\s*\{/.test(project.open(manifest).text);
  const found = project.find(jestConfigs.map((name) => path.join(folder, name)));
  return found ?? (hasKey ? manifest : path.join(folder, "jest.config.json"));
}

export function setUpJest(project: Project): void {
  const ofNx = isNx(project) ? configsOfNx(project, "jest") : [];
  if (lacksTestScript(project) && ofNx.length === 0) setScript(project, "test", "jest");
  const usual = configIn(project, ".");
  const named = commands(project)
    .filter(({ program }) => program === "jest")
    .map((command) => option(command, "--config", "-c") ?? usual);
  const missing = named.find((file) => file !== usual && !project.find([file]));
  if (missing) throw new Error(`A script gives Jest ${missing}, which does not exist.`);
  const hasUsual = named.length === 0 && (ofNx.length === 0 || project.find([usual]));
  // The configuration files to set up. When a file's `projects` option refers to more files, the loop adds them here.
  const queue = new Set([...named, ...(hasUsual ? [usual] : []), ...ofNx].map((file) => project.path(file)));
  for (const file of queue) {
    project.members.add(path.dirname(file));
    const { files, isAll } = projectFilesOf(project, project.open(file));
    for (const found of files) queue.add(found);
    if (isAll && !files.includes(file)) continue;
    if (hasJestCompiler(project, file)) joinCompiler(project, file);
    else addCompiler(project, file);
  }
}

function rootsIn(document: Document): Settings[] {
  const isManifest = path.basename(document.file) === "package.json";
  return Settings.of(document).map((root) => (isManifest ? root.section("jest") : root));
}

/**
 * Returns the configuration files that Jest's `projects` option refers to. `isAll` is true if there are such files and
 * every entry of `projects` is a path or pattern, with no inline object.
 */
function projectFilesOf(project: Project, document: Document): { files: string[]; isAll: boolean } {
  if (!/\bprojects\b/.test(document.original ?? "")) return { files: [], isAll: false };
  const cwd = path.dirname(document.file);
  if (/\bgetJestProjects(?:Async)?\(/.test(document.text))
    return { files: configsOfNx(project, "jest").map((name) => project.path(name)), isAll: true };
  let roots: Settings[] = [];
  try {
    roots = rootsIn(document);
  } catch (error) {
    // Ignore an `UnsafeEdit` here, since the edit that follows will report it.
    if (!(error instanceof UnsafeEdit)) throw error;
  }
  const files = roots.flatMap((root) => {
    const base = path.resolve(cwd, root.strings("rootDir")[0] ?? ".");
    const patterns = root.strings("projects").map((pattern) => pattern.replace(/<rootDir>\/?/, "") || ".");
    const options = { cwd: base, onlyFiles: false, expandDirectories: false, ignore: ["**/node_modules/**"] };
    return [...globSync(patterns, options), ...(patterns.includes(".") ? ["./"] : [])]
      .sort()
      .flatMap((place) => {
        const full = path.resolve(base, place);
        if (place.endsWith("/")) return configIn(project, full);
        return /\.(?:[cm]?[jt]s|json)$/.test(place) ? full : [];
      });
  });
  if (files.length === 0 && roots.some((root) => root.strings("projects").length > 0))
    throw new Error(`The \`projects\` of ${document.name} match no folder. Create one, and run this again.`);
  const isNamed = (root: Settings): boolean =>
    root.strings("projects").length === root.items("projects").length;
  return { files, isAll: files.length > 0 && roots.every(isNamed) };
}

function configsIn(document: Document): Settings[] {
  if (document.original === undefined) document.text ||= "{}\n";
  return rootsIn(document).flatMap(projectsOf);
}

function hasEntry(config: Settings): boolean {
  return config
    .objects("transform")
    .some((transform) => transform.keys().some((key) => transform.strings(key)[0] === entry));
}

/** Adds arbitype ahead of the project's transforms, and leaves those transforms unchanged. */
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
        // Add our transform first, since Jest uses the first pattern that matches a file.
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

/** Makes arbitype compile TypeScript for Jest, in a project that has no compiler such as ts-jest. */
function addCompiler(project: Project, file: string): void {
  const esm = project.manifest.type === "module";
  if (esm) {
    const program = project.hasPlugAndPlay ? "$(yarn bin jest)" : installedJest(project);
    rewriteScripts(project, (command) =>
      command.word === "jest" && !command.text.includes(esmFlag)
        ? withProgram(command, `node ${esmFlag} ${program}`).replace(/^npx /, "")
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
      // Setting `transform` turns off Jest's default of `babel-jest`, so add it back for the JavaScript tests.
      if (usedBabel) config.section("transform").set(String.raw`^.+\.jsx?$`, "babel-jest");
      if (esm) config.include("extensionsToTreatAsEsm", [".ts", ".tsx", ".mts"]);
      if (mapped && !config.get("resolver")) addMapper(config.section("moduleNameMapper"));
      addExtractor(project, config);
    }
  });
}

/** Returns the path of Jest's script. In a workspace, Jest may be installed in a folder above the member. */
function installedJest({ root }: Project): string {
  const usual = "node_modules/jest/bin/jest.js";
  return shownFrom(root, findUp(root, usual) ?? path.join(root, usual));
}

function projectsOf(config: Settings): Settings[] {
  const inline = config.objects("projects");
  if (inline.length + config.strings("projects").length < config.items("projects").length)
    throw new UnsafeEdit("its `projects` are not written out in the file, and each needs the transform");
  return inline.length > 0 ? inline : [config];
}

/**
 * Sets `dependencyExtractor`. Only `--watch` needs it, so if the key is already in use this adds a note instead of
 * failing.
 */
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
