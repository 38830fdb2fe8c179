import { statSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { ts } from "ts-morph";
import { Document, UnsafeEdit } from "../edit/document.js";
import { importDefault } from "../edit/imports.js";
import { exportedList, objectsOf, resolve } from "../edit/resolve.js";
import { Settings, stringOf } from "../edit/settings.js";
import { configsOfNx, isNx } from "../members.js";
import type { Project } from "../project.js";
import { commands, lacksTestScript, option, setScript } from "../scripts.js";
import { below } from "../versions.js";

const entry = "arbitype/vite";
const lines = [
  `import arbitype from "${entry}";`,
  "// in the configuration, and in each project without `extends: true`:",
  "plugins: [arbitype()],",
];
const EXTENSIONS = ["ts", "mts", "cts", "js", "mjs", "cjs"];
const template = `import arbitype from "${entry}";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [arbitype()],
});
`;

export function setUpVitest(project: Project): void {
  if (lacksTestScript(project) && !isNx(project)) setScript(project, "test", "vitest run");
  const files = commands(project)
    .filter(({ program }) => program === "vitest")
    .map((command) =>
      path.join(option(command, "--root", "-r") ?? ".", option(command, "--config", "-c") ?? ""),
    );
  // The loop below sets up each configuration file in `queue`. When a file's `projects` option refers to more files,
  // the loop adds them to `queue`.
  const ofNx = isNx(project) ? configsOfNx(project, "vitest") : [];
  const places = files.length > 0 || ofNx.length > 0 ? [...files, ...ofNx] : ["."];
  const atRoot = project.find(configNames(project.root)) && ofNx.length > 0 ? ["."] : [];
  const queue = new Set([...atRoot, ...places].map((file) => configAt(project, file, true)));
  for (const file of queue) {
    project.members.add(path.dirname(file));
    for (const found of setUpWorkspace(project, path.dirname(file))) queue.add(found);
    project.edit(file, { entry, lines }, (document) => {
      if (document.original === undefined) document.text = template;
      for (const config of Settings.of(document)) {
        addPlugin(config);
        for (const found of setUpProjects(project, config)) queue.add(found);
      }
    });
  }
}

function configNames(folder: string): string[] {
  return ["vitest", "vite"].flatMap((tool) =>
    EXTENSIONS.map((extension) => path.join(folder, `${tool}.config.${extension}`)),
  );
}

/**
 * Returns the configuration file that Vitest reads for a file or folder. `isOfCommand` is true if Vitest is started on
 * that folder, as with `--root`. Before Vitest 5, the folders above it are then searched too.
 */
function configAt(project: Project, place: string, isOfCommand = false): string {
  const full = project.path(place);
  const stats = statSync(full, { throwIfNoEntry: false });
  if (!stats) throw new Error(`A script gives Vitest ${place}, which does not exist.`);
  if (stats.isFile()) return full;
  const top = isOfCommand && below(project.version("vitest"), 5) ? project.topFolder : full;
  const folders = [full];
  while (folders[folders.length - 1].length > top.length)
    folders.push(path.dirname(folders[folders.length - 1]));
  const isThere = (file: string): boolean =>
    project.open(file).text !== "" || project.find([file]) !== undefined;
  return folders.flatMap(configNames).find(isThere) ?? path.join(full, "vitest.config.mts");
}

function addPlugin(whole: Settings): void {
  const config = whole.holderOf("plugins");
  const name = importDefault(config.document, entry, "arbitype");
  const calls = (node: ts.Node): boolean =>
    (ts.isCallExpression(node) && node.expression.getText() === name) || !!ts.forEachChild(node, calls);
  const added = config
    .items("plugins")
    .some((item) => calls(resolve(ts.isSpreadElement(item) ? item.expression : item)));
  // Add the plugin first, so that it sees the types before another plugin strips them.
  if (!added) config.addCode("plugins", `${name}()`, "first");
}

/**
 * Sets up the projects in a `vitest.workspace` or `vitest.projects` file (Vitest 2 and 3), and returns their
 * configuration files. The file may export a list of projects or a whole configuration.
 */
function setUpWorkspace(project: Project, folder: string): string[] {
  const names = ["workspace", "projects"].flatMap((kind) =>
    [...EXTENSIONS, "json"].map((end) => path.join(folder, `vitest.${kind}.${end}`)),
  );
  const file = project.find(names);
  let found: string[] = [];
  if (file === undefined) return found;
  project.edit(file, { entry, lines }, (document) => {
    const items = (): readonly ts.Expression[] => exportedList(document.source) ?? [];
    found = exportedList(document.source)
      ? setUpList(project, document, items(), Settings.among(document, items))
      : Settings.of(document).flatMap((config) => setUpProjects(project, config));
  });
  return found;
}

function setUpProjects(project: Project, config: Settings): string[] {
  return config
    .objects("test")
    .flatMap((test) =>
      ["projects", "workspace"].flatMap((key) =>
        setUpList(project, config.document, test.items(key), test.objects(key)),
      ),
    );
}

/** Adds the plugin to inline projects, and returns the configuration files of the other projects. */
function setUpList(
  project: Project,
  document: Document,
  items: readonly ts.Expression[],
  inline: Settings[],
): string[] {
  const cwd = path.dirname(document.file);
  if (items.some((item) => stringOf(item) === undefined && !objectsOf(item)))
    throw new UnsafeEdit("its list of projects is not written out in the file");
  const patterns = items.flatMap((item) => stringOf(item) ?? []);
  const bases = inline.flatMap((one) => one.strings("extends")).map((base) => path.resolve(cwd, base));
  for (const one of inline)
    if (one.get("extends")?.kind !== ts.SyntaxKind.TrueKeyword && one.strings("extends").length === 0)
      addPlugin(one);
  const places = globSync(patterns, {
    cwd,
    onlyFiles: false,
    expandDirectories: false,
    ignore: ["**/node_modules/**"],
  })
    .filter((place) => /\/$|\.config\.[cm]?[jt]s$/.test(place))
    .sort();
  return [...places, ...bases].map((place) => configAt(project, path.resolve(cwd, place)));
}
