import { statSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { ts } from "ts-morph";
import { UnsafeEdit } from "../edit/document.js";
import { importDefault } from "../edit/imports.js";
import { objectsOf, resolve } from "../edit/resolve.js";
import { Settings, stringOf } from "../edit/settings.js";
import type { Project } from "../project.js";
import { commands, lacksTestScript, option, setScript } from "../scripts.js";

const entry = "arbitype/vite";
const lines = [
  `import arbitype from "${entry}";`,
  "// in the configuration, and in each project without `extends: true`:",
  "plugins: [arbitype()],",
];
const template = `import arbitype from "${entry}";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [arbitype()],
});
`;

export function setUpVitest(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "vitest run");
  const files = commands(project)
    .filter(({ program }) => program === "vitest")
    .map((command) =>
      path.join(option(command, "--root", "-r") ?? ".", option(command, "--config", "-c") ?? ""),
    );
  // Editing a configuration adds those of its projects to the set.
  const queue = new Set((files.length > 0 ? files : ["."]).map((file) => configAt(project, file)));
  for (const file of queue) {
    project.edit(file, { entry, lines }, (document) => {
      if (document.original === undefined) document.text = template;
      for (const config of Settings.of(document)) {
        addPlugin(config);
        for (const found of setUpProjects(project, config)) queue.add(found);
      }
    });
  }
}

/** The configuration that Vitest reads for a file or folder. */
function configAt(project: Project, place: string): string {
  const full = project.path(place);
  const stats = statSync(full, { throwIfNoEntry: false });
  if (!stats) throw new Error(`A script gives Vitest ${place}, which does not exist.`);
  if (stats.isFile()) return full;
  const names = ["vitest", "vite"].flatMap((tool) =>
    ["ts", "mts", "cts", "js", "mjs", "cjs"].map((extension) =>
      path.join(full, `${tool}.config.${extension}`),
    ),
  );
  return project.find(names) ?? path.join(full, "vitest.config.mts");
}

function addPlugin(config: Settings): void {
  const name = importDefault(config.document, entry, "arbitype");
  const calls = (node: ts.Node): boolean =>
    (ts.isCallExpression(node) && node.expression.getText() === name) || !!ts.forEachChild(node, calls);
  const added = config
    .items("plugins")
    .some((item) => calls(resolve(ts.isSpreadElement(item) ? item.expression : item)));
  // First, so that it sees the types before another plugin strips them.
  if (!added) config.addCode("plugins", `${name}()`, "first");
}

/** Adds the plugin to inline projects, and gives the configuration files of the others. */
function setUpProjects(project: Project, config: Settings): string[] {
  const cwd = path.dirname(project.path(config.document.name));
  return config.objects("test").flatMap((test) => {
    if (test.items("projects").some((item) => stringOf(item) === undefined && !objectsOf(item))) {
      throw new UnsafeEdit("`test.projects` is not written out in the file");
    }
    for (const inline of test.objects("projects")) {
      const inherits =
        inline.get("extends")?.kind === ts.SyntaxKind.TrueKeyword ||
        inline
          .strings("extends")
          .some((base) => path.resolve(cwd, base) === project.path(config.document.name));
      if (!inherits) addPlugin(inline);
    }
    return globSync(test.strings("projects"), {
      cwd,
      onlyFiles: false,
      expandDirectories: false,
      ignore: ["**/node_modules/**"],
    })
      .filter((place) => /\/$|\.config\.[cm]?[jt]s$/.test(place))
      .sort()
      .map((place) => configAt(project, path.resolve(cwd, place)));
  });
}
