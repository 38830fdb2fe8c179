import { below } from "../versions.js";
import { Settings } from "../edit/settings.js";
import { commands, lacksTestScript, rewriteScripts, setScript } from "../scripts.js";
import { Project } from "../project.js";
import { namesArbitype, REGISTER, REWRITE, rewriteBeforeLoaders, withRewriting } from "../loaders.js";

const configs = ["js", "cjs", "mjs"].map((end) => `ava.config.${end}`);
const manual = {
  entry: "arbitype/",
  lines: [`nodeArguments: ["--import=${REWRITE}", ...], // before your TypeScript loader`],
};

function settingsOf(project: Project): string {
  const file = project.find(configs);
  const scripts = commands(project).filter(({ program }) => program === "ava");
  return [
    file && project.open(file).text,
    JSON.stringify(project.manifest.ava),
    ...scripts.map(({ text }) => text),
  ].join("\n");
}

/** Whether AVA is given TypeScript, and not the compiler's output. */
export function avaRunsSources(project: Project): boolean {
  const settings = settingsOf(project);
  return /\bextensions\b[^\]}]*\b[cm]?ts\b/.test(settings) && !settings.includes("rewritePaths");
}

export function setUpAva(project: Project): void {
  if (lacksTestScript(project)) setScript(project, "test", "ava");
  if (namesArbitype(settingsOf(project))) return;
  rewriteScripts(project, ({ program, text }) => (program === "ava" ? withRewriting(text) : undefined));
  const file = project.find(configs) ?? "package.json";
  const isRunning = avaRunsSources(project);
  project.edit(file, manual, (document) => {
    for (const root of Settings.of(document)) {
      const config = file === "package.json" ? root.section("ava") : root;
      if (rewriteBeforeLoaders(config, ["nodeArguments", "require"]) || namesArbitype(settingsOf(project)))
        continue;
      config.addCode("nodeArguments", config.print(`--import=${isRunning ? REWRITE : REGISTER}`), "first");
      if (isRunning) continue;
      // Node 20 runs no loader in a worker thread.
      if (below(project.node, 22)) config.setCode("workerThreads", "false");
      addExtensions(project, config);
    }
  });
}

function addExtensions(project: Project, config: Settings): void {
  const usual = below(project.version("ava"), 8) ? ["cjs", "mjs", "js"] : ["mjs", "js"];
  const listed = config.get("extensions") ? config.strings("extensions") : usual;
  if (!below(project.version("ava"), 8)) return config.set("extensions", [...listed, "ts"]);
  if (listed.length > 0) config.remove("extensions");
  const extensions = config.section("extensions");
  for (const name of listed) extensions.setCode(name, "true");
  extensions.set("ts", project.manifest.type === "module" ? "module" : "commonjs");
}
